#include "geo/wind_triangle.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfnav::geo {
namespace {

Limits with_turns_scaled(Limits limits, double bend) {
  limits.max_curvature *= bend;
  limits.max_yaw_rate *= bend;
  limits.max_lateral_acceleration *= bend;
  return limits;
}

}  // namespace

OverGround over_ground(double airspeed, Vec2 course, Vec2 wind) {
  if (wind == Vec2{} || airspeed <= 0) return {airspeed, 1};
  const double sin_crab = cross(course, wind) / airspeed;
  const double cos_crab = std::sqrt(std::max(1e-6, 1 - sin_crab * sin_crab));
  const double speed = std::max(airspeed * cos_crab + dot(course, wind), 0.01 * airspeed);
  return {speed, cos_crab * airspeed * airspeed / (speed * speed)};
}

double least_airspeed(const Limits& limits, double wind) {
  return std::clamp(1.25 * wind, limits.min_speed, limits.max_speed);
}

Limits no_slower_than(double airspeed, Limits limits) {
  if (airspeed <= limits.min_speed) return limits;
  limits.min_speed = airspeed;
  limits.max_curvature = limits.curvature_at(airspeed);
  return limits;
}

Limits limits_on_course(const Limits& limits, const State& state) {
  const auto bend = [&](double speed) {
    return over_ground(speed, state.forward, state.wind).bend;
  };
  return with_turns_scaled(limits, std::min({1.0, bend(limits.min_speed), bend(limits.max_speed)}));
}

Leg in_wind(const Leg& leg) {
  const double wind = norm(leg.start.wind);
  if (wind == 0) return leg;
  const Limits limits = no_slower_than(least_airspeed(leg.limits, wind), leg.limits);
  Leg flown = leg;
  flown.goal.speed = std::max(leg.goal.speed, limits.min_speed);
  // The widest turn is the one straight downwind.
  const double share = limits.min_speed / (limits.min_speed + wind);
  flown.limits = with_turns_scaled(limits, share * share);
  return flown;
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
      "a wind of {:.1f} m/s, against an airspeed of at most {:g} m/s, leaves only courses within "
      "{:.0f}° of downwind, and the waypoint's {} is not among them",
      wind, limits.max_speed, cone / degree, astray ? "bearing" : "heading");
}

}  // namespace vfnav::geo
