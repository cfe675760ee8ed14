// What a law is told of a field that moves, and of a mission that has no goal. Laws need to know of
// neither.
#pragma once

#include <algorithm>

#include "control/decision.hpp"
#include "motion/wind_triangle.hpp"

namespace vfnav::control {

/// Moves the field's turn in time into its curvatures. At ground speed v and heading error e, the
/// direction then turns at v (along cos e + across sin e), as a fixed field's does.
inline FieldSample with_turn_rate_as_curvature(FieldSample here, const State& state,
                                               double max_curvature) {
  if (!std::isfinite(here.turn_rate)) return {.along = here.turn_rate};  // the tick's fault
  const double speed = motion::over_ground(state.speed, state.forward, state.wind).speed;
  // No steering turns a vehicle at rest. At a crawl, twice the limit already saturates it.
  const double most = 2 * max_curvature;
  const double curvature =
      speed >= rest_speed ? std::clamp(here.turn_rate / speed, -most, most) : 0;
  here.along += curvature * dot(here.direction, state.forward);
  here.across += curvature * cross(here.direction, state.forward);
  here.turn_rate = 0;
  return here;
}

/// A stop that stays 1000 km ahead along the field, so that no law ever slows down for it.
inline Goal distant_goal(Goal goal, Vec2 position, Vec2 direction) {
  constexpr double distance = 1e6;  // m
  goal.pose = {position + distance * direction, angle_of(direction)};
  return goal;
}

}  // namespace vfnav::control
