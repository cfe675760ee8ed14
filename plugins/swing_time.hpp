// What `route` and `precise` both need to know of the steering.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/vehicle.hpp"

namespace vfnav {

/// Of the steering's rate, for planning. The rest is left for feedback.
inline constexpr double steering_share = 0.6;

/// s that the steering takes from straight to max_curvature at its rate limit; 0 without one.
inline double swing_time(const Context& context) {
  if (context.response.max_steering_rate == unlimited) return 0;
  const Limits& limits = context.limits;
  const double speed = limits.min_speed > 0 ? limits.min_speed : limits.max_speed;
  const Actuation tightest = context.vehicle->actuation({speed, limits.max_curvature}, {});
  return std::abs(tightest.steering) / context.response.max_steering_rate;
}

}  // namespace vfnav
