// Finds, in the recorded motion, a pattern of waypoints that counted without being driven.
#pragma once

#include <deque>

#include "control/mission/mission_spec.hpp"
#include "metrics/summary.hpp"

namespace vfnav::metrics {

class ShortcutDetector {
 public:
  /// `turn_radius` is the vehicle's tightest, in m.
  explicit ShortcutDetector(double turn_radius) : turn_radius_(turn_radius) {}

  /// `driven` is the whole run's length so far, in m.
  void add_arrival(const control::MissionSpec& mission, int waypoint, double driven);

  /// Of the first such pattern.
  const std::optional<std::string>& warning() const { return warning_; }

 private:
  struct Pass {
    int waypoint = 0;
    Vec2 position{};
    double drawn = 0;   ///< m along the straight legs
    double driven = 0;  ///< m
  };

  double turn_radius_;
  std::deque<Pass> recent_;
  std::optional<std::string> warning_;
};

}  // namespace vfnav::metrics
