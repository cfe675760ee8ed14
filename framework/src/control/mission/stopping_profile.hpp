// What stopping at a cusp and ending a turn in place have in common.
#pragma once

#include <algorithm>
#include <cmath>

#include "control/vehicle_model.hpp"

namespace vfnav::control {

/// The highest speed from which steps of `acceleration` × `period` stop within `distance`, which is
/// not negative. Such steps cover v² / 2a + vT / 2, and the last one ends exactly there. It holds
/// for angles too.
inline double speed_to_stop_within(double distance, double acceleration, double period) {
  const double in_one_tick = distance / period;
  const double half_step = acceleration * period / 2;
  if (in_one_tick <= 2 * half_step) return in_one_tick;
  return std::sqrt(half_step * half_step + 2 * acceleration * distance) - half_step;
}

/// m/s², with a reserve under both the stated limit and what the drive can do.
inline double planned_acceleration(const VehicleModel& vehicle) {
  constexpr double share = 0.9;
  return share * std::min(vehicle.limits.max_acceleration, vehicle.response.max_acceleration);
}

/// m/s² that the vehicle is sure to brake with.
inline double braking_deceleration(const VehicleModel& vehicle) {
  constexpr double unstated = 2;  // m/s²; any brake gives this
  const double stated =
      std::min(vehicle.response.max_acceleration, vehicle.limits.max_acceleration);
  return stated == unlimited ? unstated : stated;
}

/// m/s² that a law or a plan uses when it is in no hurry.
inline double gentle_acceleration(const VehicleModel& vehicle) {
  return std::min(0.8 * braking_deceleration(vehicle), vehicle.limits.max_speed / 2);
}

/// m/s: a command that is clearly outside the dead band; 0 if there is none.
inline double slowest_moving_speed(const VehicleModel& vehicle) {
  constexpr double clearly = 1.1;
  return clearly * vehicle.response.dead_band;
}

}  // namespace vfnav::control
