// What `route` and `precise` both need to know of the steering.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/vehicle.hpp"

namespace vfnav {

/// Of the steering's rate, for planning. The rest is left for feedback.
inline constexpr double steering_share = 0.6;

/// s to allow the steering from straight to max_curvature; 0 if it is ideal. Faster than twice its
/// delay and lag, any error in those would show in the path.
inline double swing_time(const Context& context) {
  const Response& response = context.response;
  const double trailing = 2 * (response.delay + response.steering_lag);
  if (response.max_steering_rate == unlimited) return trailing;
  const Limits& limits = context.limits;
  const double speed = limits.min_speed > 0 ? limits.min_speed : limits.max_speed;
  const Actuation tightest = context.vehicle->actuation({speed, limits.max_curvature}, {});
  return std::max(trailing, std::abs(tightest.steering) / response.max_steering_rate);
}

}  // namespace vfnav
