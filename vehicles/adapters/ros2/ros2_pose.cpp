#include "adapters/ros2/ros2_pose.hpp"

#include <sys/eventfd.h>

#include "adapters/ros2/robot_emulator.hpp"
#include "adapters/ros2/traffic.hpp"

namespace vfnav::ros2 {
namespace {

/// Some drivers still write ROS 1's leading slash.
std::string_view frame_name(std::string_view id) { return id.substr(id.starts_with('/') ? 1 : 0); }

/// REP 105's name for it, with or without a robot's prefix.
bool is_map_frame(std::string_view name) { return name == "map" || name.ends_with("/map"); }

}  // namespace

Parameters Ros2Pose::parameters() {
  return network_.after(
      {{.name = "topic", .value = &topic_, .help = "of nav_msgs/Odometry"},
       {.name = "keep_frame",
        .value = &keep_frame_,
        .help = "x and y are the topic's own, rather than counted from the first pose at 'start'"},
       {.name = "frame",
        .value = &frame_,
        .help =
            "the frame_id that the poses must have; map, with keep_frame and a map or obstacles"},
       {.name = "use_stamps",
        .value = &use_stamps_,
        .help = "time a pose by its stamp; turn it off for a simulator that runs slow"},
       {.name = "max_deviation",
        .value = &max_deviation_,
        .unit = "m",
        .range = positive,
        .help = "a pose whose covariance gives more in x or y is invalid"}});
}

void Ros2Pose::configure(const Context& context) {
  check_topic("topic", topic_);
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
  return emulate_localisation(network_, !frame_.empty()    ? frame_
                                        : needs_map_frame_ ? "map"
                                                           : "odom");
}

void Ros2Pose::open(const Tap& tap) {
  tap_ = tap;
  bell_ = links::Descriptor(::eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC));
  odometry_.emplace(participant_.emplace(network_).reader(topic_, odometry_type), odometry_type);
  const std::unique_ptr<dds_listener_t, void (*)(dds_listener_t*)> listener(
      dds_create_listener(&bell_), dds_delete_listener);
  dds_lset_data_available(listener.get(), [](dds_entity_t /*reader*/, void* bell) {
    ::eventfd_write(static_cast<links::Descriptor*>(bell)->get(), 1);
  });
  checked(dds_set_listener(odometry_->reader(), listener.get()), "listen");
}

std::optional<Fix> Ros2Pose::next(const Feedback& /*chassis*/, double /*now*/) {
  eventfd_t rings = 0;
  ::eventfd_read(bell_.get(), &rings);
  const Odometry* odometry = odometry_->next();
  if (odometry == nullptr) return std::nullopt;
  const Fix fix = fix_of(*odometry);
  note(tap_, "rx {} {}.{:09} {} {} {}", topic_, odometry->header.seconds,
       odometry->header.nanoseconds, odometry->position.x, odometry->position.y, fix.pose.heading);
  return fix;
}

Fix Ros2Pose::fix_of(const Odometry& odometry) {
  const auto [x, y, z, w] = odometry.orientation;
  if (!(std::abs(x * x + y * y + z * z + w * w - 1) < 0.1)) {
    return {.quality = "the orientation is no unit quaternion"};
  }
  if (const std::string_view flaw = check_frames(odometry); !flaw.empty()) return {.quality = flaw};
  const double variance = std::max(odometry.pose_covariance[0], odometry.pose_covariance[7]);
  if (max_deviation_ && !(std::sqrt(variance) <= *max_deviation_)) {
    return {.quality = "its covariance is past max_deviation"};
  }
  Fix fix{.usable = true,
          .quality = quality_,
          .pose = {{odometry.position.x, odometry.position.y},
                   std::atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)},
          .speed = odometry.twist.linear.x,
          .yaw_rate = odometry.twist.angular.z,
          .in_scenario_frame = keep_frame_};
  const double stamp = odometry.header.seconds + odometry.header.nanoseconds * 1e-9;
  if (use_stamps_ && stamp != 0) fix.stamp = stamp;
  return fix;
}

std::string_view Ros2Pose::check_frames(const Odometry& odometry) {
  const std::string_view frame = frame_name(odometry.header.frame);
  const std::string_view child = frame_name(odometry.child_frame);
  if (first_frames_) {
    if (frame != first_frames_->first) return "its frame_id has changed";
    return child != first_frames_->second ? "its child_frame_id has changed" : "";
  }
  const std::string_view wanted = needs_map_frame_ ? "map" : frame_name(frame_);
  if (needs_map_frame_ ? !is_map_frame(frame) : !wanted.empty() && frame != wanted) {
    quality_ = fmt::format(
        "it is in frame '{}', not '{}'; read a topic in that frame, or set 'frame'", frame, wanted);
    return quality_;
  }
  first_frames_.emplace(frame, child);
  quality_ = fmt::format("odometry of {} in {}", child, frame);
  return {};
}

std::string Ros2Pose::silence() const {
  return fmt::format(
      "{} on {} in domain {}; check the topic and ROS_DOMAIN_ID",
      has_publisher(odometry_->reader()) ? "nothing is sent" : "no node has Odometry", topic_,
      participant_->domain());
}

}  // namespace vfnav::ros2
