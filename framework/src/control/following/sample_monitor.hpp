// Tells a field's isolated singular point from a field that gives no direction to drive by.
#pragma once

#include <string>

#include "vfnav/field.hpp"

namespace vfnav::control {

/// Thrown within the tick, which puts the field's name before the text.
struct BadSample {
  std::string text;
};

class SampleMonitor {
 public:
  /// `period` is the tick's, in s. A vehicle with a slow `response` may stand for longer.
  SampleMonitor(double period, const Response& response)
      : period_(period), longest_stand_(2 + 2 * (response.delay + response.speed_lag)) {}

  /// True of nearly every sample, which then needs no `check`.
  static bool is_ordinary(const FieldSample& here) {
    return has_unit_length(here.direction) && !here.undefined &&
           std::isfinite(here.along + here.across);
  }

  /// Throws BadSample, unless the field has been undefined for only a moment. `time` is in s. A
  /// vehicle that `may_stand` is paused, or at its goal, and needs no direction.
  void check(const FieldSample& here, Vec2 position, double time, bool may_stand);

 private:
  /// Within 0.1%, which single precision and a rounded 0.707 both meet. False for NaN.
  static bool has_unit_length(Vec2 direction) {
    return std::abs(dot(direction, direction) - 1) <= 2e-3;
  }

  double period_;
  double longest_stand_;      ///< s on one undefined point, which the vehicle has yet to leave
  double undefined_for_ = 0;  ///< s, less a share of the time for which it was defined in between
  double last_time_ = 0;      ///< of an undefined sample
  Vec2 first_position_;
};

}  // namespace vfnav::control
