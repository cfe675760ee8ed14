// Judges from a chassis's feedback whether a stop has brought it to rest.
#pragma once

#include "vfnav/chassis.hpp"

namespace vfnav::vehicles {

class RestWatch {
 public:
  static constexpr double rest_speed = 0.01;  ///< m/s
  static constexpr double proof = 0.1;        ///< s of rest

  /// Commands from before the stop go on acting for `delay`, so rest does not count until then.
  explicit RestWatch(double delay = 0) : delay_(delay) {}

  /// Called with each stop that is sent. Gives the time that the readings at rest span, so old
  /// feedback proves nothing.
  double time_at_rest(const std::optional<Reading>& speed, double now) {
    if (!counts_from_) counts_from_ = now + delay_;
    if (!speed || speed->time <= *counts_from_ || std::abs(speed->value) >= rest_speed) {
      resting_since_.reset();
      return 0;
    }
    if (!resting_since_) resting_since_ = speed->time;
    return speed->time - *resting_since_;
  }

 private:
  double delay_;
  std::optional<double> counts_from_;
  std::optional<double> resting_since_;
};

}  // namespace vfnav::vehicles
