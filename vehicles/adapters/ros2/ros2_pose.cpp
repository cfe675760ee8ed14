#include "adapters/ros2/ros2_pose.hpp"

#include "adapters/ros2/robot_emulator.hpp"
#include "adapters/ros2/traffic.hpp"
#include "motion/frames.hpp"

namespace vfnav::ros2 {
namespace {

using protocols::frame_name;

/// REP 105's name for it, with or without a robot's prefix.
bool is_map_frame(std::string_view name) { return name == "map" || name.ends_with("/map"); }

}  // namespace

Parameters Ros2Pose::parameters() {
  return network_.after(transform_settings_.after(
      {{.name = "topic",
        .value = &topic_,
        .help = "The nav_msgs/Odometry topic that gives the pose"},
       {.name = "keep_frame",
        .value = &keep_frame_,
        .help = "Whether to use the topic's x and y as they are. If false, the first pose is "
                "placed at the scenario's `start`"},
       {.name = "frame",
        .value = &frame_,
        .help = "The tf frame to drive in, such as map. A pose in another frame is transformed by "
                "tf. Giving it implies keep_frame"},
       {.name = "use_stamps",
        .value = &use_stamps_,
        .help = "Whether to take a pose's time from its header stamp. Turn it off for a simulator "
                "that runs slower than real time"},
       {.name = "max_deviation",
        .value = &max_deviation_,
        .unit = "m",
        .range = positive,
        .help = "The largest allowed standard deviation in x or y, from the pose's covariance. A "
                "pose with a larger one is invalid"}}));
}

void Ros2Pose::configure(const Context& context) {
  check_topic("topic", topic_);
  transform_settings_.check();
  if (context.vehicle->traits().airborne) {
    throw Refusal("type", "Odometry gives no airspeed or course; an aircraft needs pose mavlink");
  }
  if (!keep_frame_ || !frame_.empty()) return;
  // odom starts wherever the robot was switched on, so its x and y are not a map's.
  needs_map_frame_ = context.obstacles != nullptr;
  if (needs_map_frame_) return;
  context.warn("keep_frame",
               "the waypoints are taken to be in the topic's frame, whichever that is; name the "
               "one that they are in, such as 'frame: map' or 'frame: odom', to have it checked");
}

std::unique_ptr<Emulator> Ros2Pose::emulator() const {
  return emulate_localisation(network_, std::string(fixed_frame_for("odom")));
}

void Ros2Pose::open(const Tap& tap) {
  tap_ = tap;
  const Participant& participant = participant_.emplace(network_);
  odometry_.emplace(participant.reader(topic_, odometry_type), odometry_type);
  bell_.ring_for(odometry_->reader());
  if (needs_map_frame_ || !frame_.empty()) transforms_.emplace(participant, transform_settings_);
}

std::optional<Fix> Ros2Pose::next(const Feedback& /*chassis*/, double now) {
  bell_.reset();
  if (transforms_) transforms_->receive(now);
  const Odometry* odometry = odometry_->next();
  if (odometry == nullptr) return std::nullopt;
  const Fix fix = fix_of(*odometry, now);
  const ros_Vector& position = odometry->placement.position;
  note(tap_, "rx {} {}.{:09} {} {} {}", topic_, odometry->header.seconds,
       odometry->header.nanoseconds, position.x, position.y, fix.pose.heading);
  return fix;
}

Fix Ros2Pose::fix_of(const Odometry& odometry, double now) {
  const std::optional<Rigid> body = rigid_of(odometry.placement);
  if (!body) return {.quality = "it has NaN, or its orientation is not a unit quaternion"};
  if (const std::string_view flaw = check_frames(odometry); !flaw.empty()) return {.quality = flaw};
  const double variance = std::max(odometry.pose_covariance[0], odometry.pose_covariance[7]);
  if (max_deviation_ && !(std::sqrt(variance) <= *max_deviation_)) {
    return {.quality = "its covariance exceeds max_deviation"};
  }
  const auto& [frame, child] = *first_frames_;
  Fix fix{.usable = true,
          .quality = quality_,
          .pose = body->planar(),
          .speed = odometry.twist.linear.x,
          .yaw_rate = odometry.twist.angular.z,
          .in_scenario_frame = keep_frame_ || !frame_.empty(),
          .fixed_frame = fixed_frame_for(frame),
          .body_frame = child};
  const double stamp = seconds_of(odometry.header);
  if (use_stamps_ && stamp != 0) fix.stamp = stamp;
  if (fix.fixed_frame == frame) return fix;

  const auto found = transforms_->tree().find(fix.fixed_frame, frame, now, fix.stamp.value_or(0));
  if (!found.flaw.empty()) {
    flaw_ = found.flaw + "; check the localiser, and the pose's 'frame'";
    return {.quality = flaw_};
  }
  // By way of the body, because a localiser in 3D may tilt the odometry's frame.
  fix.correction = motion::compose((found.transform * *body).planar(), motion::inverse(fix.pose));
  return fix;
}

std::string_view Ros2Pose::fixed_frame_for(std::string_view topic_frame) const {
  if (!frame_.empty()) return frame_name(frame_);
  return needs_map_frame_ && !is_map_frame(topic_frame) ? "map" : topic_frame;
}

std::string_view Ros2Pose::check_frames(const Odometry& odometry) {
  const std::string_view frame = frame_name(odometry.header.frame);
  const std::string_view child = frame_name(odometry.child_frame);
  if (first_frames_) {
    if (frame != first_frames_->first) return "its frame_id has changed";
    return child != first_frames_->second ? "its child_frame_id has changed" : "";
  }
  first_frames_.emplace(frame, child);
  quality_ = fmt::format("odometry of {} in {}", child, frame);
  if (fixed_frame_for(frame) != frame)
    quality_ += fmt::format(", by tf in {}", fixed_frame_for(frame));
  return {};
}

std::string Ros2Pose::silence() const {
  return silence_on(*participant_, odometry_->reader(), topic_, "Odometry");
}

}  // namespace vfnav::ros2
