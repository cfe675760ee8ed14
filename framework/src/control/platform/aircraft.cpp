#include "control/platform/aircraft.hpp"

#include <algorithm>

#include "control/platform/wind_limits.hpp"

namespace vfnav::control {

void Aircraft::estimate_wind(const Observation& seen, Vec2& wind) {
  wind_.update(seen);
  wind = wind_.wind();
}

double Aircraft::command_altitude(double time, double measured, std::optional<double> wanted) {
  const double from = commanded_altitude_.value_or(measured);
  const double step = commanded_altitude_ ? settings_.max_climb_rate * (time - altitude_time_) : 0;
  commanded_altitude_ = std::clamp(wanted.value_or(from), from - step, from + step);
  altitude_time_ = time;
  return *commanded_altitude_;
}

const Limits& Aircraft::limits(const State& state, const Leg& leg, const Command& previous) {
  const Limits& stated = settings_.limits;
  // The range of airspeeds narrows no faster than the command can follow.
  const double wind = norm(state.wind);
  const double step = stated.max_acceleration * settings_.period / 2;
  const double slowest = std::min(least_airspeed(stated, wind), previous.speed + step);
  Limits& limits = limits_on_course_ = limits_on_course(no_slower_than(slowest, stated), state);
  constexpr double calm = 0.5;  // m/s; noise alone gives an estimate below this
  if (wind < calm) return limits;
  // A change of airspeed would turn the course, so the whole leg is flown at its goal's.
  const double fastest = std::max(leg.goal.speed, previous.speed - step);
  limits.max_speed = std::clamp(fastest, limits.min_speed, limits.max_speed);
  return limits;
}

Platform::LegCheck Aircraft::check_leg(const State& state, const Leg& leg, const Goal& goal) const {
  // A route keeps 20% of the curvature limit for feedback. The wind may take half of that.
  constexpr double least_share_of_limit = 0.9;
  const double tightest = limits_in_wind(settings_.limits, norm(state.wind)).max_curvature;
  return {.needs_new_plan = tightest < least_share_of_limit * leg.limits.max_curvature,
          .unreachable = wind_forbids(state, goal, settings_.limits)};
}

void Aircraft::command_safe_state(Decision& decision) const {
  decision.command = {.speed = settings_.limits.min_speed};
  decision.actuation = {.speed = settings_.limits.min_speed};
}

}  // namespace vfnav::control
