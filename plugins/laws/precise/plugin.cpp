#include "../../swing_time.hpp"
#include "../saturation_free/formulas.hpp"
#include "speed_plan.hpp"
#include "tracking.hpp"
#include "vfnav/law.hpp"

namespace vfnav::precise {

using saturation_free::CurvatureFeedback;
using saturation_free::strictly_inside;

class Precise final : public Law {
 public:
  Parameters parameters() override {
    return {{.name = "alpha",
             .value = &alpha_,
             .range = strictly_between(0, 1),
             .help = "α, the heading feedback's exponent; by default 0.9 of 2γ / (1 + γ)"},
            {.name = "smoothing",
             .value = &smoothing_,
             .range = from_to(0, 1),
             .help = "ε_d: feedback is linear below this sine of the heading error; by default "
                     "0, which is off, and 0.05 with a vehicle.response"},
            {.name = "acceleration",
             .value = &acceleration_,
             .unit = "m/s^2",
             .range = from_to(1e-4, 1000),
             .help = "planned, either way; by default `share` of max_acceleration, or else "
                     "max_speed in 2 s"},
            {.name = "share",
             .value = &share_,
             .range = from_to(0.1, 0.99),
             .help = "of the limits on yaw rate and accelerations that speed is planned to"}};
  }

  void configure(const Context& context) override {
    const FieldTraits field = context.field->traits();
    if (!field.previews) {
      throw Refusal("type",
                    "precise plans its speed from the way ahead, which this field does not tell; "
                    "use the field route or ft_c2vf, or the law saturation_free");
    }
    const Limits& limits = context.limits;
    period_ = context.period;
    plans_ahead_ = field.plans_ahead;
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
    const double gamma = std::min(field.gamma.value_or(0.5), 1.0);
    if (!alpha_) alpha_ = 0.9 * 2 * gamma / (1 + gamma);
    response_ = context.response;
    ideal_ = response_.ideal();
    if (!smoothing_) smoothing_ = response_.ideal() ? 0 : 0.05;
    feedback_ = CurvatureFeedback(*alpha_, *smoothing_);
    swing_time_ = swing_time(context);
    // Most of a slow steering's lag is predicted, so only a part of it counts.
    answer_time_ = period_ + (response_.delay + response_.steering_lag + swing_time_) / 10;
    feedback_slope_ = std::pow(std::max(*smoothing_, 0.05), *alpha_ - 1);
    curvature_rate_ = steering_share * limits.max_curvature / swing_time_;
  }

  LawTraits traits() const override { return {.within_limits = true}; }

  Command command(const Situation& now) override {
    const Limits& limits = now.limits;
    const double before = now.previous.speed;
    const double slowest =
        std::max(limits.min_speed, before - strictly_inside * limits.max_acceleration * period_);
    const double fastest = before + strictly_inside * *acceleration_ * period_;

    // A command is held for a tick, so it takes the field's curvature at the middle of that step.
    Preview ahead = now.source->preview(now.state.pose.position, now.field, before * period_ / 2);
    // The state is already ahead by the steering's lag; the rest of the speed's is still to come.
    const double run_out =
        (now.state.speed - now.goal.speed) * (response_.speed_lag - response_.steering_lag);
    ahead.distance_to_go =
        std::max({0.0, ahead.distance_to_go - std::max(0.0, run_out), distance_to_align(now)});
    const double bend = now.field.along + ahead.curvature_change;

    // Speed gives way to steering, as in the paper. Only while max_acceleration keeps the brakes
    // from making room does steering have to wait.
    const double tightest = limits.curvature_at(limits.min_speed);
    const double steering_speed = std::max(fastest, now.state.speed);
    const double curvature = ideal_
                                 ? steer(now, bend, tightest, steering_speed)
                                 : track(now, bend, tightest, steering_speed, ahead.distance_to_go);
    const double speed = std::min({planned_speed(ahead, bend, now.goal.speed, budget(now)), fastest,
                                   strictly_inside * limits.speed_at(curvature)});
    const double room = strictly_inside * limits.curvature_at(slowest);
    return {.speed = std::min(std::max(speed, slowest), limits.max_speed),
            .curvature = std::clamp(curvature, -room, room)};
  }

 private:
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

  /// Beyond 90° the error is held at its peak, so that facing backward is no equilibrium.
  static double held_error(const Situation& now) {
    return now.cos_error() >= 0 ? now.sin_error() : std::copysign(1, now.sin_error());
  }

  /// 1/m per rad. |x|^α is infinitely steep at 0, where a held command would overshoot and chatter.
  double highest_gain(double speed) const { return 1 / (2 * speed * answer_time_); }

  /// The paper's κ_c, with `limit` for κ̄.
  double steer(const Situation& now, double bend, double limit, double speed) const {
    const double error = held_error(now);
    const double followed = std::clamp(bend, -strictly_inside * limit, strictly_inside * limit);
    const double most = std::abs(error) / (2 * speed * answer_time_);
    return followed + std::clamp(feedback_(followed, error, limit) - followed, -most, most);
  }

  /// For a real vehicle: the gain of a straight in turns too, and a firmer pull to the path.
  double track(const Situation& now, double bend, double limit, double speed,
               double distance_to_go) const {
    const double highest = highest_gain(speed);
    const double gain = std::min(tracking_gain_ratio * feedback_slope_ * limit, highest);
    const double error =
        std::clamp(held_error(now) + extra_pull(now.field, gain, distance_to_go), -1.0, 1.0);
    const double followed = std::clamp(bend, -strictly_inside * limit, strictly_inside * limit);
    const double most = highest * std::abs(error);
    const double correction =
        std::clamp(tracking_gain_ratio * feedback_(0, error, limit), -most, most);
    return followed + within_room(correction, followed, strictly_inside * limit);
  }

  /// A vehicle on the goal's position that faces the wrong way still has a way to go.
  static double distance_to_align(const Situation& now) {
    if (now.goal.tolerance.heading >= pi) return 0;
    if (now.cos_error() < 0) return 1 / now.limits.max_curvature;
    const double excess = std::abs(now.sin_error()) - std::sin(now.goal.tolerance.heading) / 2;
    return excess / now.limits.max_curvature;
  }

  std::optional<double> alpha_;
  std::optional<double> smoothing_;
  std::optional<double> acceleration_;
  double share_ = 0.8;
  double period_ = 0.02;
  bool plans_ahead_ = false;
  bool ideal_ = true;
  double answer_time_ = 0;     ///< s in which at most half of a heading error is taken away
  double feedback_slope_ = 1;  ///< of h(x) near 0
  Response response_;
  double swing_time_ = 0;
  double curvature_rate_ = unlimited;
  CurvatureFeedback feedback_;
};

}  // namespace vfnav::precise

VFNAV_EXPORT(vfnav::plugin<vfnav::precise::Precise>(
    "precise", "The paper's steering, with speed planned for the bends ahead and a prompt stop"))
