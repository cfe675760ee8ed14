// The time on the robot's own clock, which may be a simulator's, or minutes away from ours.
#pragma once

#include "adapters/ros2/participant.hpp"

namespace vfnav::ros2 {

/// A driver times a command out by its own clock minus the command's stamp. With a stamp from the
/// future the timeout never comes, and with an old one the command is dropped. So this follows the
/// stamps of the driver's odometry, and runs on between them. A stop is then never older than the
/// commands before it, even once the odometry has ceased.
class RobotClock {
 public:
  /// `now` is the time of arrival, on the monotonic clock.
  void take(const ros_Header& header, double now) {
    const dds_time_t stamp = stamp_of(header);
    if (stamp == 0 || stamp == stamp_) return;
    stamp_ = stamp;
    arrival_ = now;
  }

  /// The system's time if the odometry has no stamps.
  dds_time_t time(double now) const {
    return stamp_ != 0 ? stamp_ + from_seconds(now - arrival_) : dds_time();
  }

 private:
  dds_time_t stamp_ = 0;
  double arrival_ = 0;
};

}  // namespace vfnav::ros2
