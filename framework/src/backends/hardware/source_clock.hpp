// From the stamps of a device's own clock to our monotonic one. All times are in s.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

namespace vfnav::hardware {

/// It goes by the promptest messages, so one that a buffer has held up keeps its true age.
class SourceClock {
 public:
  /// When a message that arrives `now` was stamped. Nothing if its stamp has not advanced.
  std::optional<double> time_of(double stamp, double now) {
    constexpr double forgetting = 0.01;  // s/s: far more than any two clocks drift apart
    if (stamp <= stamp_) return std::nullopt;
    const std::optional<double> previous = std::exchange(stamp_, stamp);
    offset_ =
        previous ? std::min(now - stamp, offset_ + forgetting * (stamp - *previous)) : now - stamp;
    return stamp + offset_;
  }

  /// Ours minus the device's, once there has been a stamp.
  std::optional<double> offset() const { return stamp_ ? std::optional(offset_) : std::nullopt; }

 private:
  std::optional<double> stamp_;
  double offset_ = 0;
};

/// A lidar's own stamps cannot show a delay that all its scans share. The poses' stamps can, if
/// both devices have one clock, as in a ROS system.
class ScanClock {
 public:
  /// `pose_offset` leads from the poses' stamps to their times.
  std::optional<double> time_of(double stamp, double now, std::optional<double> pose_offset) {
    constexpr double longest_delay = 10;  // a larger difference is that of another clock
    constexpr double most_ahead = 0.1;    // likewise; less may be the poses' own delay
    const std::optional<double> time = own_.time_of(stamp, now);
    if (!time || !pose_offset) return time;
    const double age = now - (stamp + *pose_offset);
    shares_pose_clock_ = age > -most_ahead && age < longest_delay;
    return shares_pose_clock_ ? std::min(*time, now - age) : time;
  }

  bool shares_pose_clock() const { return shares_pose_clock_; }

 private:
  SourceClock own_;
  bool shares_pose_clock_ = false;
};

}  // namespace vfnav::hardware
