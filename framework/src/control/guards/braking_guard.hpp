// Caps the speed near a stop, so that a vehicle that is slow to brake does not overshoot its goal.
#pragma once

#include <algorithm>

#include "control/decision.hpp"
#include "control/estimation/estimate.hpp"

namespace vfnav::control {

/// m/s: the most to ask for, so that the vehicle still stops on `goal` when its lags are a third
/// longer than stated. `remaining` is the field's; `period` is the tick's, in s.
inline double braking_speed(const Estimate& estimate, const Goal& goal, double remaining,
                            const VehicleModel& vehicle, double period) {
  // The point of rest moves at the commanded speed, and this brings it in without overshoot.
  const Response& response = vehicle.response;
  const double time_constant =
      std::max({response.speed_lag / 2 + response.delay, 2 * response.steering_lag, 4 * period});
  // Most ticks are so far from the goal that the cap is above the highest speed.
  const double fastest = std::max(vehicle.limits.max_speed, vehicle.limits.max_reverse_speed);
  const double least_spare = remaining - 4.0 / 3 * estimate.coast;
  if (least_spare > fastest * time_constant &&
      vehicle.limits.max_acceleration * least_spare > fastest * fastest)
    return unlimited;

  const State& now = estimate.now;
  const Vec2 to_goal = goal.pose.position - now.pose.position;
  if (dot(to_goal, now.forward) < -goal.tolerance.position) return unlimited;
  // No way to the goal is shorter than any of these.
  const double turn = error_from(goal.pose, now.pose).heading - goal.tolerance.heading;
  const double distance = std::max({norm(to_goal), remaining, turn / vehicle.limits.max_curvature});

  // The last centimetres are driven at a steady speed that crosses the tolerance in about a second.
  // It is clearly more than rest, and no more than a slow walk.
  const double creep = std::clamp(0.8 * goal.tolerance.position, 2 * rest_speed, 0.25);  // m/s
  const double spare = distance - 4.0 / 3 * estimate.coast;
  if (spare <= 0) return creep;
  const double at_half_the_limit = std::sqrt(vehicle.limits.max_acceleration * spare);
  return std::max(creep, std::min(spare / time_constant, at_half_the_limit));
}

}  // namespace vfnav::control
