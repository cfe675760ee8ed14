// Holds every command within the vehicle's limits, whichever law gave it.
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

/// `limits`, narrowed to the speeds that max_acceleration allows one `period` after `speed`.
inline Limits reachable(Limits limits, double speed, double period) {
  const double step = limits.max_acceleration * period;
  const double slowest = std::clamp(speed - step, limits.min_speed, limits.max_speed);
  limits.max_speed = std::clamp(speed + step, limits.min_speed, limits.max_speed);
  limits.min_speed = slowest;
  return limits;
}

/// Raises a speed that is asked for, but would not move the vehicle, to `slowest_speed`. That step
/// may pass max_acceleration, because the vehicle feels nothing of the commands below it.
inline void leave_dead_band(double slowest_speed, Command& asked, Limits& limits) {
  if (asked.speed <= 0 || std::min(asked.speed, limits.max_speed) >= slowest_speed) return;
  asked.speed = slowest_speed;
  limits.max_speed = std::max(limits.max_speed, slowest_speed);
}

/// Clips the speed, then the turn at that speed, as the paper does for its baselines. Too much
/// lateral acceleration is met by slowing down first, which keeps the vehicle on its course.
/// `asked` must be finite. As a call, its result would pass through memory and slow the tick.
[[gnu::always_inline]] inline Guarded guard(const Command& asked, const Limits& limits) {
  double speed = std::clamp(asked.speed, limits.min_speed, limits.max_speed);
  const double magnitude = std::abs(asked.curvature);
  Command held{speed, asked.curvature};
  if (const double grip = limits.max_lateral_acceleration; speed * speed * magnitude > grip) {
    speed = std::clamp(std::sqrt(grip / std::min(magnitude, limits.max_curvature)),
                       limits.min_speed, speed);
    held = {speed, std::copysign(std::min(magnitude, grip / (speed * speed)), asked.curvature)};
  }
  const bool at_limit =
      magnitude >= limits.max_curvature || speed * magnitude >= limits.max_yaw_rate;
  if (at_limit) {
    double allowed =
        std::min({std::abs(held.curvature), limits.max_curvature, limits.max_yaw_rate / speed});
    if (speed * allowed > limits.max_yaw_rate) allowed = std::nextafter(allowed, 0);  // rounding
    held.curvature = std::copysign(allowed, asked.curvature);
  }
  return {.command = held,
          .saturated = at_limit && speed > 0,
          .changed = held.speed != asked.speed || held.curvature != asked.curvature};
}

}  // namespace vfnav::control
