// How far it is to the goal round one side's circle: what `turn: auto` compares.
#pragma once

#include <algorithm>
#include <cmath>

#include "circle_field.hpp"
#include "motion/arc.hpp"

namespace vfnav::ft_c2vf {

/// Drives the paper's curvature feedback in steps of distance, so the result counts the turn onto
/// the field, and the extra lap of a vehicle that joins the circle too late to meet the tolerance.
inline double way_length(const CircleField& field, double radius, double gamma, const Leg& leg) {
  const double limit = leg.limits.max_curvature;
  const double alpha = 0.9 * std::min(1.0, 2 * gamma / (1 + gamma));
  const Goal& goal = leg.goal;
  const double give_up = norm(goal.pose.position - leg.start.pose.position) + 40 * radius;
  const double cruise_step = std::max(0.02 / limit, 0.001 * radius);
  // The steps are too coarse to confirm a tighter tolerance than this.
  const Tolerance reach{std::max(goal.tolerance.position, 0.1 * cruise_step),
                        std::max(goal.tolerance.heading, 0.005)};

  Pose pose = leg.start.pose;
  double length = 0;
  while (length < give_up) {
    const Vec2 forward = unit_vector(pose.heading);
    const FieldSample here = field.sample(pose.position, forward);
    const double sin_error = cross(here.direction, forward);
    const Vec2 to_goal = goal.pose.position - pose.position;
    const bool cruising = dot(here.direction, forward) > 0.99;
    // Long steps far away, and short ones that cannot jump over the tolerance.
    const double stride = std::max(cruise_step, cruising ? 0.02 * (norm(to_goal) - 4 * radius) : 0);
    const double step =
        std::min(stride, std::max(norm(to_goal) - reach.position, reach.position / 20));

    if (norm(to_goal) <= reach.position &&
        std::abs(wrap_angle(pose.heading - goal.pose.heading)) <= reach.heading) {
      return length;
    }

    const double feedback = (limit - std::abs(here.along)) * std::pow(std::abs(sin_error), alpha);
    const double correction = std::min(step * feedback, std::abs(sin_error));
    const double turn = step * here.along - std::copysign(correction, sin_error);
    pose = motion::along_arc(pose, step, turn);
    length += step;
  }
  return length;
}

}  // namespace vfnav::ft_c2vf
