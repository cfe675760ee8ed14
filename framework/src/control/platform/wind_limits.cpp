#include "control/platform/wind_limits.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "motion/wind_triangle.hpp"

namespace vfnav::control {
namespace {

Limits with_turns_scaled(Limits limits, double ratio) {
  limits.max_curvature *= ratio;
  limits.max_yaw_rate *= ratio;
  limits.max_lateral_acceleration *= ratio;
  return limits;
}

}  // namespace

double least_airspeed(const Limits& limits, double wind) {
  constexpr double headway = 1.25;  // straight into the wind, a fifth of the airspeed is left
  return std::clamp(headway * wind, limits.min_speed, limits.max_speed);
}

Limits no_slower_than(double airspeed, Limits limits) {
  if (airspeed <= limits.min_speed) return limits;
  limits.min_speed = airspeed;
  limits.max_curvature = limits.curvature_at(airspeed);
  return limits;
}

Limits limits_on_course(const Limits& limits, const State& state) {
  const auto ratio = [&](double speed) {
    return motion::over_ground(speed, state.forward, state.wind).curvature_ratio;
  };
  return with_turns_scaled(limits,
                           std::min({1.0, ratio(limits.min_speed), ratio(limits.max_speed)}));
}

Limits limits_in_wind(const Limits& stated, double wind) {
  if (wind == 0) return stated;
  const Limits limits = no_slower_than(least_airspeed(stated, wind), stated);
  // The widest turn is the one straight downwind.
  const double share = limits.min_speed / (limits.min_speed + wind);
  return with_turns_scaled(limits, share * share);
}

Leg in_wind(Leg leg) {
  if (leg.start.wind == Vec2{}) return leg;
  leg.limits = limits_in_wind(leg.limits, norm(leg.start.wind));
  leg.goal.speed = std::max(leg.goal.speed, leg.limits.min_speed);
  return leg;
}

std::optional<std::string> wind_forbids(const State& state, const Goal& goal,
                                        const Limits& limits) {
  const double wind = norm(state.wind);
  if (wind < 0.99 * limits.max_speed) return std::nullopt;
  // Every track then lies within this angle of the wind's.
  const double cone = std::asin(std::min(1.0, limits.max_speed / wind));
  const auto outside = [&](double course) {
    return std::abs(wrap_angle(course - angle_of(state.wind))) - cone;
  };
  const bool astray = outside(angle_of(goal.pose.position - state.pose.position)) > 0;
  if (!astray && outside(goal.pose.heading) <= goal.tolerance.heading) return std::nullopt;
  return fmt::format(
      "in a wind of {:.1f} m/s and at an airspeed of at most {:g} m/s, the aircraft can only fly "
      "courses within {:.0f}° of downwind, and the waypoint's {} is outside that range",
      wind, limits.max_speed, cone / degree, astray ? "bearing" : "heading");
}

}  // namespace vfnav::control
