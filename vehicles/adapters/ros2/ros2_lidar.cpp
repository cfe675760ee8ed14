#include "adapters/ros2/ros2_lidar.hpp"

#include "adapters/ros2/live_emulators.hpp"
#include "adapters/ros2/traffic.hpp"

namespace vfnav::ros2 {
namespace {

/// s. A scan is stamped at its first beam, and vfnav takes all its beams to be of one instant.
double half_sweep(const LaserScan& message) {
  constexpr double longest_sweep = 0.5;  // s; anything else is a driver's placeholder
  const double sweep = static_cast<double>(message.time_increment) * message.ranges._length;
  return sweep > 0 && sweep <= longest_sweep ? sweep / 2 : 0;
}

}  // namespace

Parameters Ros2Lidar::parameters() {
  return node().parameters(
      "The sensor_msgs/LaserScan topic that gives the scans",
      {{.name = "base_frame",
        .value = &base_frame_,
        .help =
            "The tf frame at the vehicle's reference point, if the pose does not come from ROS 2"},
       {.name = "use_tf",
        .value = &use_tf_,
        .help = "Whether to take the lidar's mounting pose from tf. If false, vfnav uses "
                "lidar.mount and assumes that the lidar is upright"},
       {.name = "use_stamps",
        .value = &use_stamps_,
        .help = "Whether to take a scan's time from its header stamp. Turn it off for a simulator "
                "that runs slower than real time"}});
}

std::unique_ptr<Emulator> Ros2Lidar::emulator() const { return emulate_lidar(node()); }

void Ros2Lidar::open(const Tap& tap) {
  if (use_tf_ && base_frame_.empty() && node().frames().body.empty()) {
    throw std::runtime_error(
        "the pose source names no frame of the vehicle; set 'base_frame', or else 'use_tf: false' "
        "and lidar.mount");
  }
  // Only the newest scan is of use.
  scans_.emplace(node().open(tap, scan_type, Participant::Delivery::best_effort, 1), scan_type);
}

std::optional<ScanReading> Ros2Lidar::next(double now) {
  node().receive(now);
  const LaserScan* message = scans_->next();
  if (message == nullptr) return std::nullopt;
  const ros_Header& header = message->header;
  note(node().tap(), "rx {} {}.{:09} {} {} beams", node().topic(), header.seconds,
       header.nanoseconds, header.frame, message->ranges._length);
  ScanReading reading{.scan = {.time = now - half_sweep(*message),
                               .first_angle = message->angle_min,
                               .angle_step = message->angle_increment,
                               .min_range = message->range_min,
                               .max_range = message->range_max,
                               .ranges = items_of(message->ranges)},
                      .has_mount = use_tf_};
  if (use_stamps_ && stamp_of(header) != 0)
    reading.stamp = seconds_of(header) + half_sweep(*message);
  if (use_tf_) flaw_ = mount(header.frame, now, reading.scan);
  // At first, the transforms may only be slower to arrive than the scans.
  if (!flaw_.empty() && has_given_scan_) throw std::runtime_error(flaw_);
  if (!flaw_.empty()) return std::nullopt;
  has_given_scan_ = true;
  return reading;
}

std::string Ros2Lidar::mount(std::string_view frame, double now, Scan& scan) const {
  constexpr double most_tilt = 10 * degree;  // a range is then 1.5% longer than its distance
  const Frames& frames = node().frames();
  const bool is_stated = !base_frame_.empty();
  const auto found = node().tree().find(is_stated ? base_frame_ : frames.body, frame, now);
  if (!found.flaw.empty()) {
    return fmt::format("the scans on {} cannot be placed: {}; check the robot's transforms",
                       node().topic(), found.flaw);
  }
  const Rigid lidar = Rigid(is_stated ? Pose{} : frames.body_pose) * found.transform;
  if (const double tilt = std::min(lidar.tilt(), pi - lidar.tilt()); tilt > most_tilt) {
    return fmt::format(
        "the lidar's frame '{}' is tilted by {:.0f}°, and must be level within {:.0f}°", frame,
        tilt / degree, most_tilt / degree);
  }
  scan.mount = lidar.planar();
  if (lidar.tilt() > pi / 2) {
    scan.first_angle = -scan.first_angle;
    scan.angle_step = -scan.angle_step;
  }
  return {};
}

std::string Ros2Lidar::silence() const {
  return flaw_.empty() ? node().silence("LaserScan") : flaw_;
}

}  // namespace vfnav::ros2
