// What the wheels and the modelled steering say of the motion, before any calibration is applied.
#pragma once

#include <boost/circular_buffer.hpp>

namespace vfnav::control {

/// The totals since the filter started, or their change over a step.
struct Odometry {
  double time = 0;           ///< s
  double distance = 0;       ///< m by the measured speed; negative in reverse
  double turn = 0;           ///< rad by the modelled steering
  double turn_per_bias = 0;  ///< rad that one unit of steering bias would add
  double spin = 0;           ///< rad turned in place
  double speed = 0;          ///< m/s, measured
  double steered = 0;        ///< rad/s: the yaw rate's changes by the modelled steering, added up
};

/// a + weight × b, member by member.
inline Odometry combined(const Odometry& a, double weight, const Odometry& b) {
  return {a.time + weight * b.time,      a.distance + weight * b.distance,
          a.turn + weight * b.turn,      a.turn_per_bias + weight * b.turn_per_bias,
          a.spin + weight * b.spin,      a.speed + weight * b.speed,
          a.steered + weight * b.steered};
}

inline Odometry operator+(const Odometry& a, const Odometry& b) { return combined(a, 1, b); }
inline Odometry operator-(const Odometry& a, const Odometry& b) { return combined(a, -1, b); }

/// The totals of the last second, so that a late pose is compared with the estimate of its own
/// time.
class OdometryHistory {
 public:
  /// `period` is the tick's, in s. Only this allocates.
  explicit OdometryHistory(double period) : totals_(static_cast<std::size_t>(1 / period) + 2) {}

  /// At a later time than the one before.
  void add(const Odometry& totals) { totals_.push_front(totals); }

  const Odometry& newest() const { return totals_.front(); }

  /// Before the oldest entry, the motion is taken to have been steady.
  Odometry at(double time) const {
    if (totals_.size() < 2) return newest();
    auto later = totals_.begin();
    auto earlier = later + 1;
    while (earlier->time > time && earlier + 1 != totals_.end()) later = earlier++;
    return combined(*earlier, (time - earlier->time) / (later->time - earlier->time),
                    *later - *earlier);
  }

 private:
  boost::circular_buffer<Odometry> totals_;  ///< the newest first
};

}  // namespace vfnav::control
