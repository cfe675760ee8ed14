#include "control/mission/goal_checker.hpp"

#include <algorithm>

#include "motion/arc.hpp"

namespace vfnav::control {

std::optional<double> GoalChecker::reached(const Pose& previous, const Estimate& estimate) const {
  const Pose& pose = estimate.now.pose;
  if (passing_) {
    if (const auto fraction = passed(previous, estimate)) return fraction;
  }
  if (!needs_rest_)
    return first_entry(narrowed(goal_.tolerance, estimate.uncertainty), previous, pose);
  return at_rest(estimate) && is_inside(estimate) ? std::optional(1.0) : std::nullopt;
}

bool GoalChecker::is_inside(const Estimate& estimate) const {
  return error_from(goal_.pose, estimate.now.pose)
      .within(narrowed(goal_.tolerance, estimate.uncertainty).tolerance);
}

/// A place is passed once it is near and behind. A pose is passed by crossing the line across it.
std::optional<double> GoalChecker::passed(const Pose& previous, const Estimate& estimate) const {
  const Pose& pose = estimate.now.pose;
  if (passing_->heading >= pi) {
    if (distance_ahead(estimate.now) > 0 || !is_near(estimate)) return std::nullopt;
    return closest_fraction(goal_.pose.position, previous.position, pose.position);
  }
  const double before = dot(previous.position - goal_.pose.position, goal_forward_);
  const double after = dot(pose.position - goal_.pose.position, goal_forward_);
  if (before >= 0 || after < 0) return std::nullopt;
  const double fraction = before / (before - after);
  const Tolerance enough = narrowed(*passing_, estimate.uncertainty).tolerance;
  return error_between(goal_.pose, previous, pose, fraction).within(enough)
             ? std::optional(fraction)
             : std::nullopt;
}

bool GoalChecker::is_near(const Estimate& estimate) const {
  return passing_ && error_from(goal_.pose, estimate.now.pose)
                         .within(narrowed(*passing_, estimate.uncertainty).tolerance);
}

bool GoalChecker::is_behind(const State& state) const {
  return distance_ahead(state) <= 0 &&
         norm(goal_.pose.position - state.pose.position) > goal_.tolerance.position;
}

bool GoalChecker::has_left(const Pose& pose) const {
  const Tolerance tolerance = passing_.value_or(goal_.tolerance);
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
  // Its commands are too small to move it, and it need not move.
  if (estimate.standing && is_inside(estimate)) return true;
  // The stop is due once one more tick would carry the vehicle past its closest approach.
  if (distance_ahead(now) > estimate.coast + estimate.ahead.speed * period) return false;
  const Pose rest = motion::along_arc(now.pose, estimate.coast, estimate.coast * now.curvature);
  const bool again = failed_stop_ && norm(now.pose.position - *failed_stop_) < tolerance.position;
  Tolerance enough = tolerance;
  if (again) {
    constexpr double clearly = 0.8;  // or noise at the edge would use up every approach on the spot
    const Tolerance sure = narrowed(tolerance, estimate.uncertainty).tolerance;
    enough = {clearly * sure.position, sure.heading < pi ? clearly * sure.heading : pi};
  }
  return last_chance || error_from(goal_.pose, rest).within(enough);
}

bool GoalChecker::stopped_short(const State& state) const {
  // Within a third of the tolerance, what is left to drive is too small a part of the error.
  return distance_ahead(state) > goal_.tolerance.position / 3;
}

/// The goal, with a tolerance so narrowed that the truth is within it if the estimate is. Half of
/// the tolerance always stays, so that a very noisy sensor can still arrive.
Goal GoalChecker::narrowed(const Tolerance& tolerance, const PoseError& uncertainty) const {
  // An entry is always made at the very edge, where the truth lies 4 standard deviations further
  // off once in 16 000 times. A stop seldom ends there, so less will do for it.
  const double sigmas = needs_rest_ ? 2.5 : 4;
  const auto narrow = [&](double& limit, double sigma) {
    limit = std::max(limit - sigmas * sigma, limit / 2);
  };
  Goal goal{.pose = goal_.pose, .tolerance = tolerance};
  narrow(goal.tolerance.position, uncertainty.position);
  if (goal.tolerance.heading < pi) narrow(goal.tolerance.heading, uncertainty.heading);
  return goal;
}

}  // namespace vfnav::control
