#include "adapters/ros2/robot_emulator.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "adapters/ros2/commands.hpp"
#include "links/device_end.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::ros2 {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

std::string own_topic(std::string_view name) {
  return fmt::format("/vfnav_emulator_{}/{}", ::getpid(), name);
}

/// A node that publishes Odometry at 50 Hz. As with use_sim_time, its clock starts at zero.
class OdometryNode {
 public:
  OdometryNode(const Network& network, const std::string& topic, std::string frame)
      : participant_({.domain = network.domain, .localhost_only = true}),
        writer_(participant_.writer(topic, odometry_type)),
        frame_(std::move(frame)) {}

  const Participant& participant() const { return participant_; }

  Settings settings_with(Settings settings) const {
    settings.emplace_back("domain", std::to_string(participant_.domain()));
    settings.emplace_back("localhost_only", "true");
    return settings;
  }

  void publish(const World& world, bool valid = true) {
    if (!cadence_.due(world.time)) return;
    Odometry odometry{};
    odometry.header = make_header(from_seconds(world.time), frame_);
    odometry.child_frame = child_frame_.data();
    odometry.position = {world.pose.position.x, world.pose.position.y, 0};
    const Vec2 half_turn = valid ? unit_vector(world.pose.heading / 2) : Vec2{};
    odometry.orientation = {0, 0, half_turn.y, half_turn.x};
    odometry.twist = {{world.actuators.speed, 0, 0}, {0, 0, world.yaw_rate}};
    checked(dds_write(writer_, &odometry), "publish");
  }

 private:
  Participant participant_;
  dds_entity_t writer_;
  links::Cadence cadence_{0.02};
  std::string frame_;
  std::string child_frame_ = "base_link";
};

/// Like ros2_control's controllers, it stops once its clock is half a second past the last
/// command's stamp. A command without a stamp gets the time of its arrival.
class EmulatedRobot final : public Emulator {
 public:
  EmulatedRobot(const Network& network, const std::string& message, std::optional<double> wheelbase)
      : takes_yaw_rate_(message != "ackermann"),
        wheelbase_(wheelbase),
        node_(network, own_topic("odom"), "odom"),
        commands_(node_.participant(), own_topic("cmd"), message),
        teleop_(node_.participant(), own_topic("cmd"), message, "base_link"),
        stop_button_(node_.participant().writer(own_topic("stop"), std_msgs_msg_dds__Bool__desc)) {}

  Settings settings() const override {
    return node_.settings_with({{"topic", own_topic("cmd")},
                                {"odometry", own_topic("odom")},
                                {"emergency_stop", own_topic("stop")}});
  }

  std::vector<std::string_view> faults() const override {
    return {"lost_feedback", "estop", "remote"};
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "lost_feedback";
    is_stopped_.data |= fault == "estop";
    has_rival_ |= fault == "remote";
  }

  std::optional<Actuation> step(const World& world) override {
    while (const std::optional<Drive> drive = commands_.next()) {
      obey(*drive);
      commanded_at_ = drive->stamp != 0 ? static_cast<double>(drive->stamp) / 1e9 : world.time;
    }
    if (is_stopped_.data || world.time > commanded_at_ + 0.5) target_.speed = target_.spin_rate = 0;
    if (!is_silent_) node_.publish(world);
    if (cadence_.due(world.time)) {
      checked(dds_write(stop_button_, &is_stopped_), "publish");
      if (has_rival_) teleop_.write({.speed = 0.1});
    }
    return target_;
  }

 private:
  void obey(const Drive& drive) {
    if (!std::isfinite(drive.speed + drive.turn)) return;
    target_.speed = drive.speed;
    // diff_drive_controller then runs its wheels in opposite directions. A car cannot.
    target_.spin_rate = takes_yaw_rate_ && !wheelbase_ && drive.speed == 0 ? drive.turn : 0;
    if (!takes_yaw_rate_) {
      target_.steering = drive.turn;
    } else if (drive.speed != 0) {
      const double curvature = drive.turn / drive.speed;  // which is how a unicycle is steered
      target_.steering = wheelbase_ ? motion::Bicycle{*wheelbase_}.steering(curvature) : curvature;
    }
  }

  bool takes_yaw_rate_;
  std::optional<double> wheelbase_;
  OdometryNode node_;
  CommandReader commands_;
  CommandWriter teleop_;
  dds_entity_t stop_button_;
  links::Cadence cadence_{0.02};
  Actuation target_;
  double commanded_at_ = 0;
  std_msgs_msg_dds__Bool_ is_stopped_{};
  bool is_silent_ = false;
  bool has_rival_ = false;
};

class EmulatedLocalisation final : public Emulator {
 public:
  EmulatedLocalisation(const Network& network, const std::string& frame)
      : node_(network, own_topic("pose"), frame) {}

  Settings settings() const override { return node_.settings_with({{"topic", own_topic("pose")}}); }

  std::vector<std::string_view> faults() const override {
    return {"stale_pose", "invalid_pose", "pose_jump"};
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "stale_pose";
    is_invalid_ |= fault == "invalid_pose";
  }

  std::optional<Actuation> step(const World& world) override {
    if (!is_silent_) node_.publish(world, !is_invalid_);
    return std::nullopt;
  }

 private:
  OdometryNode node_;
  bool is_silent_ = false;
  bool is_invalid_ = false;
};

}  // namespace

std::unique_ptr<Emulator> emulate_robot(const Network& network, const std::string& message,
                                        std::optional<double> wheelbase) {
  return std::make_unique<EmulatedRobot>(network, message, wheelbase);
}

std::unique_ptr<Emulator> emulate_localisation(const Network& network, const std::string& frame) {
  return std::make_unique<EmulatedLocalisation>(network, frame);
}

}  // namespace vfnav::ros2
