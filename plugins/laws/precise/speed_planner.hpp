// The speed of a law that plans it: from the way ahead, the limits and the vehicle's response.
#pragma once

#include "../../swing_time.hpp"
#include "../saturation_free/formulas.hpp"
#include "speed_plan.hpp"
#include "vfnav/law.hpp"

namespace vfnav::precise {

/// A law chooses its curvature, and `complete` adds the speed.
class SpeedPlanner {
 public:
  /// `own` are the law's other parameters.
  Parameters parameters(Parameters own) {
    own.push_back(
        {.name = "acceleration",
         .value = &acceleration_,
         .unit = "m/s^2",
         .range = from_to(1e-4, 1000),
         .help = "The acceleration and deceleration of the planned speed profile. By default it is "
                 "`share` × max_acceleration, or max_speed / 2 s if there is no such limit"});
    own.push_back({.name = "share",
                   .value = &share_,
                   .range = from_to(0.1, 0.99),
                   .help = "The fraction of the yaw rate limit and of the acceleration limits that "
                           "the planned speed profile uses"});
    return own;
  }

  void configure(const Context& context) {
    const Limits& limits = context.limits;
    if (acceleration_ > limits.max_acceleration) {
      throw Refusal("acceleration",
                    "acceleration is above vehicle.limits.max_acceleration; lower it, or leave it "
                    "out");
    }
    if (!acceleration_) {
      const bool stated = std::isfinite(limits.max_acceleration);
      acceleration_ = std::min(stated ? share_ * limits.max_acceleration : limits.max_speed / 2,
                               share_ * context.response.max_acceleration);
    }
    period_ = context.period;
    plans_ahead_ = context.field->traits().plans_ahead;
    response_ = context.response;
    curvature_rate_ = steering_share * limits.max_curvature / swing_time(context);
  }

  /// A command is held for a tick, so it takes the curvature at the middle of that step.
  Preview preview(const Situation& now) const {
    Preview ahead =
        now.source->preview(now.state.pose.position, now.field, now.previous.speed * period_ / 2);
    // The state is already ahead by the steering's lag; the rest of the speed's is still to come.
    const double run_out =
        (now.state.speed - now.goal.speed) * (response_.speed_lag - response_.steering_lag);
    ahead.distance_to_go =
        std::max({0.0, ahead.distance_to_go - std::max(0.0, run_out), distance_to_align(now)});
    return ahead;
  }

  /// m/s: the most that the next command may be.
  double fastest(const Situation& now) const {
    return now.previous.speed + strictly_inside * *acceleration_ * period_;
  }

  /// Speed gives way to steering, as in the paper. Only while max_acceleration keeps the brakes
  /// from making room does steering have to wait. `wanted.speed` is an upper bound.
  Command complete(const Situation& now, const Preview& ahead, const Command& wanted) const {
    const Limits& limits = now.limits;
    const double slowest = std::max(
        limits.min_speed, now.previous.speed - strictly_inside * limits.max_acceleration * period_);
    const double bend = now.field.along + ahead.curvature_change;
    double speed = std::min(
        {planned_speed(ahead, bend, now.goal.speed, budget(now)), fastest(now), wanted.speed});
    // The test spares a division and a root in most ticks. Its margin is wider than rounding.
    const double yaw_rate = 1.001 * speed * std::abs(wanted.curvature);
    if (yaw_rate > limits.max_yaw_rate || yaw_rate * speed > limits.max_lateral_acceleration)
      speed = std::min(speed, strictly_inside * limits.speed_at(wanted.curvature));
    const double room = strictly_inside * limits.curvature_at(slowest);
    return {.speed = std::min(std::max(speed, slowest), limits.max_speed),
            .curvature = std::clamp(wanted.curvature, -room, room)};
  }

 private:
  static constexpr double strictly_inside = saturation_free::strictly_inside;

  SpeedBudget budget(const Situation& now) const {
    const Limits& limits = now.limits;
    constexpr double most_turn_per_tick = 0.1;  // rad; a slow loop cannot follow a quicker turn
    // Where the field plans ahead, its goal is not the next waypoint, and its bends have the
    // limits.
    return {
        .speed = plans_ahead_ ? limits.max_speed : std::min(limits.max_speed, now.goal.max_speed),
        .yaw_rate = std::min(share_ * limits.max_yaw_rate, most_turn_per_tick / period_),
        .lateral_acceleration = share_ * limits.max_lateral_acceleration,
        .acceleration = *acceleration_,
        .period = period_,
        .curvature_rate = curvature_rate_,
        .braking_lead = now.state.speed * response_.speed_lag};
  }

  /// A vehicle on the goal's position that faces the wrong way still has a way to go.
  static double distance_to_align(const Situation& now) {
    if (now.goal.tolerance.heading >= pi) return 0;
    if (now.cos_error() < 0) return 1 / now.limits.max_curvature;
    const double excess = std::abs(now.sin_error()) - std::sin(now.goal.tolerance.heading) / 2;
    return excess / now.limits.max_curvature;
  }

  std::optional<double> acceleration_;
  double share_ = 0.8;
  double period_ = 0.02;
  bool plans_ahead_ = false;
  Response response_;
  double curvature_rate_ = unlimited;
};

}  // namespace vfnav::precise
