#include "control/tolerance.hpp"

#include <algorithm>

namespace vfnav::control {

PoseError error_from(const Pose& goal, const Pose& pose) {
  return {norm(pose.position - goal.position), std::abs(wrap_angle(pose.heading - goal.heading))};
}

PoseError error_between(const Pose& goal, const Pose& before, const Pose& after, double fraction) {
  const Vec2 offset =
      (before.position - goal.position) + fraction * (after.position - before.position);
  const double turn = wrap_angle(after.heading - before.heading);
  return {norm(offset), std::abs(wrap_angle(before.heading - goal.heading + fraction * turn))};
}

double closest_fraction(Vec2 point, Vec2 before, Vec2 after) {
  const Vec2 step = after - before;
  return step == Vec2{} ? 1 : std::clamp(dot(point - before, step) / dot(step, step), 0.0, 1.0);
}

std::optional<double> first_entry(const Goal& goal, const Pose& before, const Pose& after) {
  constexpr double just_inside = 1 - 1e-9;  // so that rounding never reports an entry as outside
  const double radius = just_inside * goal.tolerance.position;
  const Vec2 offset = before.position - goal.pose.position;
  const Vec2 step = after.position - before.position;
  const double step_squared = dot(step, step);
  if (dot(offset, offset) > 2 * (radius * radius + step_squared)) return std::nullopt;

  // Each condition holds on an interval of the step; the entry is where their overlap begins.
  double first = 0;
  double last = 1;
  if (step_squared > 0) {
    const double nearest = -dot(offset, step) / step_squared;
    const Vec2 miss = offset + nearest * step;
    if (dot(miss, miss) > radius * radius) return std::nullopt;
    const double half_chord = std::sqrt((radius * radius - dot(miss, miss)) / step_squared);
    first = std::max(first, nearest - half_chord);
    last = std::min(last, nearest + half_chord);
  } else if (norm(offset) > radius) {
    return std::nullopt;
  }
  if (first > last) return std::nullopt;

  const double angle = just_inside * goal.tolerance.heading;
  const double turn = wrap_angle(after.heading - before.heading);
  const double error = wrap_angle(before.heading - goal.pose.heading + first * turn);
  if (std::abs(error) <= angle || goal.tolerance.heading >= pi) return first;
  if (error * turn >= 0) return std::nullopt;
  first += (std::abs(error) - angle) / std::abs(turn);
  return first <= last ? std::optional(first) : std::nullopt;
}

}  // namespace vfnav::control
