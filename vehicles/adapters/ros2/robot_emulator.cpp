#include "adapters/ros2/robot_emulator.hpp"

#include "adapters/ros2/commands.hpp"
#include "adapters/ros2/emulated_node.hpp"
#include "links/device_end.hpp"
#include "motion/bicycle.hpp"
#include "motion/frames.hpp"

namespace vfnav::ros2 {
namespace {

/// A node that publishes Odometry at 50 Hz. As with use_sim_time, its clock starts at zero.
class OdometryNode : public EmulatedNode {
 public:
  OdometryNode(const Network& network, const std::string& topic)
      : EmulatedNode(network), writer_(participant().writer(topic, odometry_type)) {}

  void publish(const World& world, bool valid = true) {
    if (!cadence_.due(world.time)) return;
    Odometry odometry{};
    odometry.header = make_header(from_seconds(world.time), frame_);
    odometry.child_frame = child_frame_.data();
    odometry.placement = placement_of(world.pose);
    if (!valid) odometry.placement.orientation = {};
    odometry.twist = {{world.actuators.speed, 0, 0}, {0, 0, world.yaw_rate}};
    checked(dds_write(writer_, &odometry), "publish");
  }

 private:
  dds_entity_t writer_;
  links::Cadence cadence_{0.02};
  std::string frame_ = "odom";
  std::string child_frame_ = "base_link";
};

/// Like ros2_control's controllers, it stops once its clock is half a second past the last
/// command's stamp. A command without a stamp gets the time of its arrival.
class EmulatedRobot final : public Emulator {
 public:
  EmulatedRobot(const Network& network, const std::string& message, std::optional<double> wheelbase)
      : takes_yaw_rate_(message != "ackermann"),
        wheelbase_(wheelbase),
        node_(network, own_topic("odom")),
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

/// In any frame but odom, the odometry's own frame lies off the true one, and a transform that is
/// dated ahead corrects that, as AMCL's does.
class EmulatedLocalisation final : public Emulator {
 public:
  EmulatedLocalisation(const Network& network, std::string frame)
      : node_(network, own_topic("pose")),
        frame_(std::move(frame)),
        transforms_(node_.participant().writer(own_topic("tf"), transforms_type)) {}

  Settings settings() const override {
    Settings settings{{"topic", own_topic("pose")}};
    if (has_localiser()) settings.emplace_back("tf", own_topic("tf"));
    return node_.settings_with(settings);
  }

  std::vector<std::string_view> faults() const override {
    std::vector<std::string_view> faults{"stale_pose", "invalid_pose", "pose_jump"};
    if (has_localiser()) faults.emplace_back("stale_transform");
    return faults;
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "stale_pose";
    is_invalid_ |= fault == "invalid_pose";
    localiser_is_silent_ |= fault == "stale_transform";
  }

  std::optional<Actuation> step(const World& world) override {
    constexpr Pose odom_frame{{2, -1}, 30 * degree};
    constexpr double dated_ahead = 1;  // s, as by default in AMCL
    World sensed = world;
    if (has_localiser()) {
      sensed.pose = motion::compose(motion::inverse(odom_frame), world.pose);
      if (!localiser_is_silent_ && cadence_.due(world.time))
        publish_link(transforms_, frame_, "odom", odom_frame, world.time + dated_ahead);
    }
    if (!is_silent_) node_.publish(sensed, !is_invalid_);
    return std::nullopt;
  }

 private:
  bool has_localiser() const { return frame_ != "odom"; }

  OdometryNode node_;
  std::string frame_;
  dds_entity_t transforms_;
  links::Cadence cadence_{0.1};
  bool is_silent_ = false;
  bool is_invalid_ = false;
  bool localiser_is_silent_ = false;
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
