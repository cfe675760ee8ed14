#include "control/mission/goal_checker.hpp"

#include <algorithm>

#include "motion/arc.hpp"

namespace vfnav::control {

std::optional<double> GoalChecker::reached(const Pose& previous, const Estimate& estimate) const {
  const Pose& pose = estimate.now.pose;
  if (!needs_rest_) return first_entry(narrowed(estimate.uncertainty), previous, pose);
  if (!at_rest(estimate)) return std::nullopt;
  const bool inside = error_from(goal_.pose, pose).within(narrowed(estimate.uncertainty).tolerance);
  return inside ? std::optional(1.0) : std::nullopt;
}

bool GoalChecker::has_left(const Pose& pose) const {
  const Tolerance& tolerance = goal_.tolerance;
  return !error_from(goal_.pose, pose).within({2 * tolerance.position, 2 * tolerance.heading});
}

bool GoalChecker::must_stop_now(const Estimate& estimate, double period, bool last_chance) {
  const State& now = estimate.now;
  const Tolerance& tolerance = goal_.tolerance;
  const Vec2 to_goal = goal_.pose.position - now.pose.position;
  const double reach = estimate.coast + tolerance.position;
  if (!last_chance && dot(to_goal, to_goal) > reach * reach) {
    failed_stop_.reset();
    return false;
  }
  // The stop is due once one more tick would carry the vehicle past its closest approach.
  if (distance_ahead(now) > estimate.coast + estimate.ahead.speed * period) return false;
  const Pose rest = motion::along_arc(now.pose, estimate.coast, estimate.coast * now.curvature);
  const bool again = failed_stop_ && norm(now.pose.position - *failed_stop_) < tolerance.position;
  const Tolerance enough = again ? narrowed(estimate.uncertainty).tolerance : tolerance;
  return last_chance || error_from(goal_.pose, rest).within(enough);
}

bool GoalChecker::stopped_short(const State& state) const {
  // Within a third of the tolerance, what is left to drive is too small a part of the error.
  return distance_ahead(state) > goal_.tolerance.position / 3;
}

/// The goal, with a tolerance so narrowed that the truth is within it if the estimate is. Half of
/// the tolerance always stays, so that a very noisy sensor can still arrive.
Goal GoalChecker::narrowed(const PoseError& uncertainty) const {
  constexpr double sigmas = 4;  // the truth lies further off once in 16 000 times
  const auto narrow = [](double& tolerance, double sigma) {
    tolerance = std::max(tolerance - sigmas * sigma, tolerance / 2);
  };
  Goal goal = goal_;
  narrow(goal.tolerance.position, uncertainty.position);
  if (goal.tolerance.heading < pi) narrow(goal.tolerance.heading, uncertainty.heading);
  return goal;
}

}  // namespace vfnav::control
