// Moves an aircraft's commanded altitude toward each waypoint's, no faster than the climb limit.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "scenario/scenario.hpp"

namespace vfnav::control {

/// Altitudes are metres above home.
class Climb {
 public:
  /// `setup` must outlive this.
  explicit Climb(const scenario::Setup& setup) : setup_(&setup) {}

  /// The altitude to command, which starts from the first one measured. Toward a waypoint that has
  /// none, it stays.
  double update(double time, double measured, int waypoint) {
    const double from = commanded_.value_or(measured);
    const double step = commanded_ ? setup_->max_climb_rate * (time - time_) : 0;
    commanded_ = std::clamp(goal(waypoint).value_or(from), from - step, from + step);
    time_ = time;
    return *commanded_;
  }

  bool is_level_with(int waypoint, double measured) const {
    const double error = measured - goal(waypoint).value_or(measured);
    return std::abs(error) <= setup_->mission.altitude_tolerance;
  }

 private:
  const std::optional<double>& goal(int waypoint) const {
    return setup_->mission.waypoints[waypoint].altitude;
  }

  const scenario::Setup* setup_;
  std::optional<double> commanded_;
  double time_ = 0;
};

}  // namespace vfnav::control
