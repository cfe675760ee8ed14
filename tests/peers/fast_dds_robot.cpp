// A car as ROS 2's default middleware, Fast DDS, would present it. It shares no code with vfnav:
// the messages are laid out here again, from their .msg files. It never leaves loopback.
//
//   fast_dds_robot DOMAIN twist|twist_stamped|ackermann reliable|best_effort CLOCK FRAME [room]
//
// Its clock starts at CLOCK seconds, and its odometry is in FRAME. It prints "TIME command SPEED
// TURN AGE" for each command, with the age of its stamp, and "TIME pose X Y HEADING SPEED". Each
// line on its input is a mishap: silent, jump, nan, frozen, lost, other_child, spinning, held,
// estop, lost_estop, teleop, strafe or deaf. It ends with its input.
//
// With `room`, its odometry drifts, and it has the nodes of fast_dds_room.hpp. The pose that it
// prints is then the true one in that room.
#include <poll.h>
#include <unistd.h>

#include <optional>

#include "fast_dds_room.hpp"

namespace peer {
namespace {

class Robot {
 public:
  Robot(int domain, std::string message, bool best_effort, double clock, std::string frame,
        bool in_room)
      : message_(std::move(message)),
        frame_(std::move(frame)),
        clock_offset_(clock - monotonic_time()),
        participant_(join_on_loopback(domain)) {
    command_topic_ = topic("rt/cmd_vel", message_ == "twist" ? "geometry_msgs::msg::dds_::Twist_"
                                         : message_ == "twist_stamped"
                                             ? "geometry_msgs::msg::dds_::TwistStamped_"
                                             : "ackermann_msgs::msg::dds_::AckermannDriveStamped_");
    auto command_qos = ros_default_qos<dds::DataReaderQos>();
    // As ros2_control's steering controllers subscribe.
    if (best_effort) command_qos.reliability().kind = dds::BEST_EFFORT_RELIABILITY_QOS;
    commands_ = subscriber_->create_datareader(command_topic_, command_qos);
    auto qos = ros_default_qos<dds::DataWriterQos>();
    teleop_ = publisher_->create_datawriter(command_topic_, qos);
    auto button = qos;  // it offers a lost message again after 0.1 s, rather than 3 s
    button.reliable_writer_qos().times.heartbeatPeriod = {0, 100'000'000};
    stop_button_ =
        publisher_->create_datawriter(topic("rt/e_stop", "std_msgs::msg::dds_::Bool_"), button);
    auto latching = qos;
    latching.durability().kind = dds::TRANSIENT_LOCAL_DURABILITY_QOS;
    Sample pressed = [](Cdr& stream) { stream << true; };
    publisher_->create_datawriter(topic("rt/locked", "std_msgs::msg::dds_::Bool_"), latching)
        ->write(&pressed);
    if (best_effort) qos.reliability().kind = dds::BEST_EFFORT_RELIABILITY_QOS;
    odometry_ =
        publisher_->create_datawriter(topic("rt/odom", "nav_msgs::msg::dds_::Odometry_"), qos);
    if (in_room) room_.emplace(participant_);
  }

  void suffer(std::string_view mishap) {
    std::printf("%.6f %s\n", monotonic_time(), std::string(mishap).c_str());
    if (room_ && room_->obey(std::string(mishap))) return;
    mishap_ = mishap;
    if (mishap == "jump") odometry_pose_.y += 5;
    if (mishap == "lost_estop") press_once_unheard();
    if (mishap == "deaf") subscriber_->delete_datareader(std::exchange(commands_, nullptr));
  }

  void step() {
    const double now = monotonic_time();
    if (mishap_ == "spinning") turn_ = 0.5;
    const double yaw_rate = message_ == "ackermann" ? speed_ * std::tan(turn_) / wheelbase : turn_;
    const double duration = now - std::exchange(time_, now);
    const double distance = speed_ * duration;
    if (room_) {
      // Its wheels are 3% smaller than it thinks, and differ by 2.3° of turn per metre.
      odometry_pose_.advance(1.03 * distance, yaw_rate * duration + 0.04 * distance);
      room_->step(distance, yaw_rate * duration, odometry_pose_, now + clock_offset_);
    } else {
      odometry_pose_.advance(distance, yaw_rate * duration);
    }

    Sample command = [this](Cdr& stream) { read_command(stream); };
    dds::SampleInfo info;
    while (commands_ != nullptr &&
           commands_->take_next_sample(&command, &info) == ReturnCode_t::RETCODE_OK) {
    }
    if (now - commanded_at_ > command_timeout) speed_ = turn_ = 0;
    if (mishap_ == "held") speed_ = turn_ = 0;  // as by Nav2's collision monitor
    if (now - published_at_ < 0.02) return;
    published_at_ = now;
    publish(yaw_rate);
    const Place& truth = room_ ? room_->truth() : odometry_pose_;
    std::printf("%.6f pose %.6f %.6f %.6f %.6f\n", now, truth.x, truth.y, truth.heading, speed_);
  }

 private:
  static constexpr double wheelbase = 0.33;
  static constexpr double command_timeout = 0.5;  // s

  dds::Topic* topic(const std::string& name, const std::string& type) {
    return open_topic(participant_, name, type);
  }

  /// Some buttons publish only when they change.
  void press_once_unheard() {
    Sample pressed = [](Cdr& stream) { stream << true; };
    loses_messages = true;
    stop_button_->write(&pressed);
    loses_messages = false;
  }

  /// As ros2_control's controllers do, it judges a command's age by its own clock minus the stamp.
  void read_command(Cdr& stream) {
    double age = 0;
    if (message_ != "twist") {
      std::int32_t seconds = 0;
      std::uint32_t nanoseconds = 0;
      std::string frame;
      stream >> seconds >> nanoseconds >> frame;
      if (seconds != 0 || nanoseconds != 0) {
        age = monotonic_time() + clock_offset_ - (seconds + nanoseconds * 1e-9);
      }
      if (age > command_timeout || frame != "base_link") return;
    }
    if (message_ == "ackermann") {
      std::array<float, 5> drive{};  // steering angle, its rate, speed, acceleration, jerk
      stream >> drive;
      speed_ = drive[2];
      turn_ = drive[0];
    } else {
      std::array<double, 6> twist{};
      stream >> twist;
      speed_ = twist[0];
      turn_ = twist[5];
    }
    commanded_at_ = monotonic_time() - age;
    std::printf("%.6f command %.6f %.6f %.6f\n", monotonic_time(), speed_, turn_, age);
  }

  void publish(double yaw_rate) {
    if (mishap_ != "frozen") stamp_ = time_ + clock_offset_;
    Sample odometry = [&](Cdr& stream) {
      std::array<double, 36> covariance{};
      if (mishap_ == "lost") covariance[7] = 4;  // of y
      std::array<double, 7> pose = odometry_pose_.in_space();
      if (mishap_ == "nan") pose[0] = std::nan("");
      write_header(stream, stamp_, frame_);
      stream << std::string(mishap_ == "other_child" ? "camera" : "base_link") << pose << covariance
             << std::array{speed_, 0.0, 0.0, 0.0, 0.0, yaw_rate} << covariance;
    };
    Sample pressed = [&](Cdr& stream) { stream << (mishap_ == "estop"); };
    Sample creep = [](Cdr& stream) { stream << std::array{0.123, 0.0, 0.0, 0.0, 0.0, 0.0}; };
    Sample strafe = [](Cdr& stream) { stream << std::array{0.0, 0.2, 0.0, 0.0, 0.0, 0.0}; };
    if (mishap_ != "silent") odometry_->write(&odometry);
    if (mishap_ != "lost_estop") stop_button_->write(&pressed);
    if (mishap_ != "teleop" && mishap_ != "strafe") return;
    teleop_->write(mishap_ == "teleop" ? &creep : &strafe);
    mishap_.clear();
  }

  std::string message_;
  std::string frame_;
  double clock_offset_;  ///< s by which its clock is ahead of the monotonic one
  std::string mishap_;
  dds::DomainParticipant* participant_;
  dds::Publisher* publisher_ = participant_->create_publisher(dds::PUBLISHER_QOS_DEFAULT);
  dds::Subscriber* subscriber_ = participant_->create_subscriber(dds::SUBSCRIBER_QOS_DEFAULT);
  dds::Topic* command_topic_;
  dds::DataReader* commands_;
  dds::DataWriter* teleop_;
  dds::DataWriter* stop_button_;
  dds::DataWriter* odometry_;
  std::optional<Room> room_;

  Place odometry_pose_{100, -50, M_PI / 2};  ///< it seldom starts at zero
  double speed_ = 0;
  double turn_ = 0;  ///< the yaw rate, or the steering angle
  double time_ = monotonic_time();
  double stamp_ = 0;
  double commanded_at_ = 0;
  double published_at_ = 0;
};

}  // namespace
}  // namespace peer

int main(int count, char** arguments) {
  if (count != 6 && count != 7) return 2;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  peer::Robot robot(std::stoi(arguments[1]), arguments[2],
                    std::string(arguments[3]) == "best_effort", std::stod(arguments[4]),
                    arguments[5], count == 7);
  for (pollfd input{.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};; robot.step()) {
    if (::poll(&input, 1, 4) <= 0) continue;
    std::string line;
    for (char letter = 0; letter != '\n'; line += letter) {
      if (::read(STDIN_FILENO, &letter, 1) <= 0) std::_Exit(0);  // Fast DDS's threads still run
    }
    line.pop_back();
    robot.suffer(line);
  }
}
