// Tells true rest from a speed that only passes through zero, or that noise has made small.
#pragma once

#include <cmath>

#include "control/decision.hpp"

namespace vfnav::control {

class RestDetector {
 public:
  /// True once the vehicle has stood for a short dwell. `speed` is measured, in m/s. `duration` is
  /// the time since the last call, in s.
  bool update(double speed, double duration) {
    const bool slow = std::abs(speed) < rest_speed;
    // The dwell is judged by the distance, so that one noisy reading does not begin it again.
    distance_ += speed * duration;
    time_ += duration;
    if (std::abs(distance_) > 2 * rest_speed * dwell || (!slow && time_ == duration))
      time_ = distance_ = 0;
    return slow && time_ > dwell;
  }

 private:
  /// s. It holds two poses of a 10 Hz source, and the rebound of a car on its tyres.
  static constexpr double dwell = 0.19;

  double time_ = 0;
  double distance_ = 0;
};

}  // namespace vfnav::control
