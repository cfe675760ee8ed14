// What a path usually asks of the steering, and the most that it may ask in order to avoid a loop.
#pragma once

#include <cmath>

#include "connect.hpp"

namespace vfnav::route {

struct SteeringRange {
  PlanSettings usual{};
  PlanSettings hardest{};
  /// 1/m²: the most from a vehicle that is moving, since it has no time to slow down.
  double sharpness_from_start = 1;
  /// The vehicle follows a path exactly, so it needs little of a goal's tolerance for its errors.
  bool exact = true;

  /// Each argument runs from 0, the usual, to 1, the hardest.
  PlanSettings at(double tighter, double sharper, double shorter) const {
    return {std::lerp(usual.curvature, hardest.curvature, tighter),
            usual.sharpness * std::pow(hardest.sharpness / usual.sharpness, sharper),
            std::lerp(usual.final_straight, hardest.final_straight, shorter)};
  }
};

/// Of a goal's tolerance: how far beside the goal a path may aim. The rest is left for feedback.
inline constexpr double aim_share = 0.4;

/// rad. A way that turns this much more than another one has a loop in it.
inline constexpr double loop_turning = pi;

}  // namespace vfnav::route
