// A vehicle in reverse, seen as one that drives forward: its heading is turned by 180°, and its
// speed and curvature change sign. Laws, the goal check and the braking guard work on this view,
// so they need to know nothing of reversing. Turning a value twice gives it back.
#pragma once

#include "control/estimation/estimate.hpp"

namespace vfnav::control {

inline Pose turned_around(const Pose& pose) {
  return {pose.position, wrap_angle(pose.heading + pi)};
}

inline Goal turned_around(Goal goal) {
  goal.pose = turned_around(goal.pose);
  return goal;
}

/// Subtracting from zero keeps a negative zero out of the records.
inline Command turned_around(const Command& command) {
  return {0 - command.speed, 0 - command.curvature, command.spin_rate};
}

inline State turned_around(State state) {
  state.pose = turned_around(state.pose);
  state.forward = -state.forward;
  state.speed = -state.speed;
  state.curvature = -state.curvature;
  return state;
}

inline Estimate turned_around(Estimate estimate) {
  estimate.now = turned_around(estimate.now);
  estimate.ahead = turned_around(estimate.ahead);
  estimate.coast = std::abs(estimate.coast);
  return estimate;
}

/// The limits on the magnitude of the speed in reverse.
inline Limits turned_around(Limits limits) {
  std::swap(limits.max_speed, limits.max_reverse_speed);
  return limits;
}

/// Where the vehicle is within its plan, as far as the plan's last goal is concerned.
enum class PlanPart {
  last_segment,     ///< or anywhere on a plan that has no segments
  earlier_segment,  ///< passing over the goal is no approach to it
  turn_in_place,    ///< the goal cannot count yet, although the speed is zero
  end               ///< nothing is left to drive: the vehicle stops, and the approach is judged
};

}  // namespace vfnav::control
