// The project's one actuator model: a first-order lag whose rate of change is limited.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/vehicle.hpp"

namespace vfnav::motion {

/// Where an actuator stands `time` after it was at `value`, while it follows `target`. This is the
/// exact solution of x' = clamp((target - x) / lag, ±max_rate). `lag` and `time` are in s.
inline double rate_limited_lag(double value, double target, double lag, double max_rate,
                               double time) {
  double gap = std::abs(target - value);
  if (max_rate != unlimited) {
    const double ramp_time = std::clamp(gap / max_rate - lag, 0.0, time);
    gap = std::max(0.0, gap - ramp_time * max_rate);
    time -= ramp_time;
  }
  if (time > 0) gap = lag > 0 ? gap * std::exp(-time / lag) : 0;
  return target - std::copysign(gap, target - value);
}

/// The same for the speed and the steering together. The response's delay is left to the caller.
inline Actuation actuators_after(const Response& response, const Actuation& from,
                                 const Actuation& target, double time) {
  return {rate_limited_lag(from.speed, target.speed, response.speed_lag, response.max_acceleration,
                           time),
          rate_limited_lag(from.steering, target.steering, response.steering_lag,
                           response.max_steering_rate, time)};
}

/// `rate_limited_lag` for steps of a steady length, which spares the exponential in most of them.
class RateLimitedLag {
 public:
  RateLimitedLag(double lag, double max_rate)
      : lag_(lag),
        max_rate_(max_rate),
        linear_gap_(max_rate == unlimited ? unlimited : max_rate * lag) {}

  double after(double value, double target, double time) {
    if (std::abs(target - value) > linear_gap_)
      return rate_limited_lag(value, target, lag_, max_rate_, time);
    constexpr double rounding = 1e-9;  // s
    if (std::abs(time - time_) > rounding) {
      time_ = time;
      decay_ = rate_limited_lag(1, 0, lag_, unlimited, time);
    }
    constexpr double negligible = 1e-100;  // or the gap would become a slow subnormal number
    const double gap = decay_ * (value - target);
    return std::abs(gap) < negligible ? target : target + gap;
  }

 private:
  double lag_;
  double max_rate_;
  double linear_gap_;  ///< the largest gap to the target that the rate limit leaves alone
  double time_ = 0;
  double decay_ = 1;  ///< of the gap, in `time_`
};

/// Where a part that was at `value` stands once `driver` has moved, with `play` between the two.
inline double behind_play(double value, double driver, double play) {
  return std::clamp(value, driver - play / 2, driver + play / 2);
}

/// m that the vehicle covers while its speed falls from `speed` to zero, after the delay.
inline double stopping_distance(const Response& response, double speed) {
  const double ramp_end = response.max_acceleration * response.speed_lag;  // m/s
  if (response.max_acceleration == unlimited || speed <= ramp_end)
    return speed * response.speed_lag;
  return (speed * speed + ramp_end * ramp_end) / (2 * response.max_acceleration);
}

}  // namespace vfnav::motion
