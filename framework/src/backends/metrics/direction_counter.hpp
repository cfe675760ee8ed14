// Counts how often the recorded motion changes between forward and reverse.
#pragma once

#include <cmath>

namespace vfnav::metrics {

/// A direction counts once the vehicle has moved 5 mm in it. So noise in a measured speed at rest,
/// or a body that rocks back on its tyres, is no change.
class DirectionCounter {
 public:
  /// `distance` is in m, and negative in reverse. True if it completes a change of direction.
  bool add(double distance) {
    constexpr double least = 0.005;  // m
    // Driving on in the present direction only uses up what was driven against it.
    against_ += distance;
    if (direction_ * against_ > 0) against_ = 0;
    if (std::abs(against_) < least) return false;
    const bool changed = direction_ != 0;
    direction_ = std::copysign(1, against_);
    against_ = 0;
    return changed;
  }

 private:
  double direction_ = 0;  ///< +1 forward, -1 in reverse, 0 before the first motion
  double against_ = 0;    ///< m, signed: from the furthest point reached in that direction
};

}  // namespace vfnav::metrics
