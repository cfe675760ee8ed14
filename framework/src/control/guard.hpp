// The last word on every command, whichever law gave it.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/motion.hpp"

namespace vfnav::control {

struct Guarded {
  Command command{};
  bool saturated = false;  ///< moving, with |κ| ≥ κ̄ or |vκ| ≥ ω̄ asked for: the paper's T_s
  bool changed = false;
};

/// Clips the speed, then the turn at that speed, as the paper does for its baselines.
/// `asked` must be finite.
inline Guarded guard(const Command& asked, const Limits& limits) {
  const double speed = std::clamp(asked.speed, limits.min_speed, limits.max_speed);
  const double bend = std::abs(asked.curvature);
  Command held{speed, asked.curvature};
  const bool at_limit = bend >= limits.max_curvature || speed * bend >= limits.max_yaw_rate;
  if (at_limit) {
    double allowed = std::min({bend, limits.max_curvature, limits.max_yaw_rate / speed});
    if (speed * allowed > limits.max_yaw_rate) allowed = std::nextafter(allowed, 0);  // rounding
    held.curvature = std::copysign(allowed, asked.curvature);
  }
  return {.command = held,
          .saturated = at_limit && speed > 0,
          .changed = held.speed != asked.speed || held.curvature != asked.curvature};
}

}  // namespace vfnav::control
