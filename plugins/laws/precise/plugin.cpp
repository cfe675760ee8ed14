#include "../../swing_time.hpp"
#include "../saturation_free/formulas.hpp"
#include "speed_planner.hpp"
#include "tracking.hpp"
#include "vfnav/law.hpp"

namespace vfnav::precise {

using saturation_free::CurvatureFeedback;
using saturation_free::strictly_inside;

class Precise final : public Law {
 public:
  Parameters parameters() override {
    return speed_.parameters(
        {{.name = "alpha",
          .value = &alpha_,
          .range = strictly_between(0, 1),
          .help = "The exponent of the heading feedback (α). By default it is 0.9 × 2γ / (1 + γ), "
                  "where γ is the field's convergence exponent"},
         {.name = "smoothing",
          .value = &smoothing_,
          .range = from_to(0, 1),
          .help =
              "The sine of the heading error below which the feedback is linear (ε_d). By default "
              "it is 0.05 with a vehicle.response, and otherwise 0, which turns smoothing off"}});
  }

  void configure(const Context& context) override {
    const FieldTraits field = context.field->traits();
    if (!field.previews) {
      throw Refusal("type",
                    "precise plans its speed from the path ahead, which this field does not "
                    "provide; use the field route or ft_c2vf, or the law saturation_free");
    }
    speed_.configure(context);
    const double gamma = std::min(field.gamma.value_or(0.5), 1.0);
    if (!alpha_) alpha_ = 0.9 * 2 * gamma / (1 + gamma);
    const Response& response = context.response;
    ideal_ = response.ideal();
    if (!smoothing_) smoothing_ = ideal_ ? 0 : 0.05;
    feedback_ = CurvatureFeedback(*alpha_, *smoothing_);
    // Most of a slow steering's lag is predicted, so only a part of it counts.
    answer_time_ =
        context.period + (response.delay + response.steering_lag + swing_time(context)) / 10;
    feedback_slope_ = std::pow(std::max(*smoothing_, 0.05), *alpha_ - 1);
  }

  LawTraits traits() const override { return {.within_limits = true}; }

  Command command(const Situation& now) override {
    const Preview ahead = speed_.preview(now);
    const double bend = now.field.along + ahead.curvature_change;
    const double tightest = now.limits.curvature_at(now.limits.min_speed);
    const double steering_speed = std::max(speed_.fastest(now), now.state.speed);
    const double curvature = ideal_
                                 ? steer(now, bend, tightest, steering_speed)
                                 : track(now, bend, tightest, steering_speed, ahead.distance_to_go);
    return speed_.complete(now, ahead, {unlimited, curvature});
  }

 private:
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

  std::optional<double> alpha_;
  std::optional<double> smoothing_;
  bool ideal_ = true;
  double answer_time_ = 0;     ///< s in which at most half of a heading error is taken away
  double feedback_slope_ = 1;  ///< of h(x) near 0
  SpeedPlanner speed_;
  CurvatureFeedback feedback_;
};

}  // namespace vfnav::precise

VFNAV_EXPORT(vfnav::plugin<vfnav::precise::Precise>(
    "precise",
    "The paper's steering law, with a speed profile for the curves ahead and a prompt stop"))
