#include <fmt/core.h>

#include "formulas.hpp"
#include "vfnav/law.hpp"

namespace vfnav::saturation_free {

class SaturationFree final : public Law {
 public:
  Parameters parameters() override {
    return {
        {.name = "alpha",
         .value = &alpha_,
         .range = positive,
         .help = "The exponent of the heading feedback (α). By default it is 0.9 × 2γ / (1 + γ), "
                 "where γ is the field's convergence exponent"},
        {.name = "beta",
         .value = &beta_,
         .range = positive,
         .help = "The exponent of the speed law (β). Below 0.5 the vehicle stops in finite time"},
        {.name = "k_v",
         .value = &k_v_,
         .range = positive,
         .help = "The speed gain: how quickly the speed rises with the error from the goal pose"},
        {.name = "mu",
         .value = &mu_,
         .unit = "m^2",
         .range = positive,
         .help = "The weight of the heading error relative to the position error (μ). By default "
                 "it is 4 / max_curvature"},
        {.name = "smoothing",
         .value = &smoothing_,
         .range = from_to(0, 1),
         .help = "The sine of the heading error below which the feedback is linear (ε_d). 0 turns "
                 "smoothing off"},
        {.name = "soft_start",
         .value = &soft_start_,
         .unit = "1/s",
         .range = not_negative,
         .help =
             "The rate at which the speed ramps up after each stop. 0 turns the soft start off"},
        {.name = "at_singularity",
         .value = &at_singularity_,
         .choices = {"drive", "stay"},
         .help = "What the vehicle does where the field has no direction: drive away, or stay "
                 "there as in the paper"}};
  }

  void configure(const Context& context) override {
    const std::optional<double> gamma = context.field->traits().gamma;
    const double alpha_bound = gamma ? 2 * *gamma / (1 + *gamma) : 1;
    if (!alpha_) alpha_ = gamma ? 0.9 * std::min(alpha_bound, 1.0) : 0.6;
    if (!mu_) mu_ = 4 / context.limits.max_curvature;
    if (*alpha_ >= alpha_bound) {
      context.warn("alpha", fmt::format("with alpha of {:g} or more, the heading is no longer "
                                        "guaranteed to align with the field in finite time",
                                        alpha_bound));
    }
    if (beta_ >= 0.5) {
      context.warn("beta", "with beta of 0.5 or more, stopping in finite time is lost");
    }
    if (std::min(context.limits.max_acceleration, context.limits.max_lateral_acceleration) <
        unlimited) {
      context.warn("type",
                   "saturation_free does not plan for limits on acceleration, so the guard will "
                   "have to hold it within them; the law precise does");
    }
    feedback_ = CurvatureFeedback(*alpha_, smoothing_);
    to_beta_ = FixedPower(beta_);
    stays_at_singularity_ = at_singularity_ == "stay";
  }

  LawTraits traits() const override { return {.within_limits = true}; }

  void check_goal(const Goal& goal, const Limits& limits) const override {
    const double fastest = limits.max_yaw_rate / limits.max_curvature;
    if (goal.speed * strictly_inside <= fastest) return;
    throw Refusal("speed", fmt::format("at {:g} m/s the tightest turn would exceed max_yaw_rate; "
                                       "saturation_free needs a speed of at most {:g} m/s "
                                       "(max_yaw_rate / max_curvature), or a lower max_curvature",
                                       goal.speed, fastest));
  }

  Command command(const Situation& now) override {
    if (now.field.singular && stays_at_singularity_) return {};
    const double sin_error = now.sin_error();
    const double curvature = feedback_(now.field.along, sin_error, now.limits.max_curvature);
    double error = configuration_error(now.goal.pose.position - now.state.pose.position, sin_error,
                                       now.cos_error(), *mu_);
    // A path may begin on the goal's position, or cross it, and the vehicle must not stop there.
    if (const double remaining = now.field.remaining; remaining > 0) {
      error = std::max(error, remaining * remaining);
    }
    double share = 1 - std::exp(-k_v_ * to_beta_(error));
    if (soft_start_ > 0) share *= 1 - std::exp(-soft_start_ * now.time_under_way);
    const double speed = now.goal.speed + share * speed_room(curvature, now.goal.speed, now.limits);
    return {.speed = std::min(speed, now.limits.max_speed), .curvature = curvature};
  }

 private:
  std::optional<double> alpha_;
  double beta_ = 0.4;
  double k_v_ = 1;
  std::optional<double> mu_;
  double smoothing_ = 0;
  double soft_start_ = 0;
  std::string at_singularity_ = "drive";
  bool stays_at_singularity_ = false;
  CurvatureFeedback feedback_;
  FixedPower to_beta_;
};

}  // namespace vfnav::saturation_free

VFNAV_EXPORT(vfnav::plugin<vfnav::saturation_free::SaturationFree>(
    "saturation_free",
    "The paper's control law, which follows the field without saturating any limit"))
