// The guiding vector field and its law, by Kapitanyuk, Proskurnikov and Cao, and our reconstruction
// of its finite-time form. They differ only in an exponent α, which is 1 for the first.
#pragma once

#include "shared.hpp"

namespace vfnav::baselines {

enum class Convergence { asymptotic, finite_time };

inline Parameter exponent_parameter(double& alpha) {
  return {.name = "alpha",
          .value = &alpha,
          .range = strictly_between(0, 1),
          .help = "The exponent of the finite-time feedback (α)"};
}

/// χ = E∇f - k sig(f, α) ∇f, where f = d² - r² about the circle that touches the goal.
template <Convergence Kind>
class GvfField final : public Field {
 public:
  Parameters parameters() override {
    Parameters list{
        {.name = "radius",
         .value = &radius_,
         .unit = "m",
         .range = {.low = 0, .high = 1e7, .includes_low = false},
         .help =
             "The radius of the circle through the goal (r). By default it is 4 / max_curvature"},
        {.name = finite ? "k" : "k_n",
         .value = &gain_,
         .range = positive,
         .help = finite ? "The gain that turns the field toward the circle. By default it is 0.4 × "
                          "(4 m / radius)^(2 × alpha)"
                        : "The gain that turns the field toward the circle. By default it is 0.18 "
                          "× (4 m / radius)²"}};
    if (finite) list.push_back(exponent_parameter(alpha_));
    return list;
  }

  void configure(const Context& context) override {
    if (!radius_) radius_ = 4 / context.limits.max_curvature;
    if (!gain_) gain_ = (finite ? 0.4 : 0.18) * std::pow(4 / *radius_, 2 * alpha_);
    floor_ = 2 * band * *radius_ * *radius_;
    steepest_ = alpha_ * *gain_ * std::pow(floor_, alpha_ - 1);
  }

  FieldTraits traits() const override {
    if (alpha_ <= 0.5) return {.needs_goal = true};
    return {.gamma = 2 * alpha_ - 1, .needs_goal = true};
  }

  void begin(const Leg& leg) override {
    goal_ = leg.goal.pose.position;
    goal_to_centre_ = *radius_ * left_of(unit_vector(leg.goal.pose.heading));
    way_out_ = leg.start.forward;
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const Polar polar(position, goal_, goal_to_centre_);
    const double level = (polar.distance - *radius_) * (polar.distance + *radius_);  // f
    const double pull = *gain_ * signed_power(level, alpha_);
    const bool on_circle = std::abs(level) < floor_;
    const double slope = on_circle ? steepest_ : alpha_ * pull / level;  // of the pull, in f
    FieldSample here =
        polar.sample({-pull, 1}, 2 * polar.distance * slope / (1 + pull * pull), way_out_);
    here.capped = finite && on_circle;
    return here;
  }

 private:
  static constexpr bool finite = Kind == Convergence::finite_time;
  /// For α < 1 the pull's slope is unbounded on the circle. It is capped within this share of r.
  static constexpr double band = 1e-6;

  std::optional<double> radius_;
  std::optional<double> gain_;
  double alpha_ = finite ? 0.6 : 1;
  double floor_ = 0;
  double steepest_ = 0;
  Vec2 goal_;
  Vec2 goal_to_centre_;
  Vec2 way_out_;
};

/// A constant speed, and ω = ω_ff - k sig(e, α).
template <Convergence Kind>
class GvfLaw final : public Law {
 public:
  Parameters parameters() override {
    Parameters list{
        {.name = "speed",
         .value = &speed_,
         .unit = "m/s",
         .range = positive,
         .help = "The constant speed. By default it is the highest speed that the limits allow in "
                 "the tightest turn"},
        {.name = finite ? "k_theta" : "k_delta",
         .value = &gain_,
         .unit = "1/s",
         .range = positive,
         .help = "The gain on the heading error. By default it is speed × max_curvature"}};
    if (finite) list.push_back(exponent_parameter(alpha_));
    return list;
  }

  void configure(const Context& context) override {
    const Limits& limits = context.limits;
    if (!speed_) speed_ = cornering_speed(limits);
    if (*speed_ < limits.min_speed || *speed_ > limits.max_speed) {
      throw Refusal("speed",
                    "the vehicle cannot hold this speed; choose one within vehicle.limits");
    }
    if (!gain_) gain_ = *speed_ * limits.max_curvature;
  }

  Command command(const Situation& now) override {
    const double feedback = *gain_ * signed_power(now.heading_error(), alpha_);
    return {.speed = *speed_, .curvature = feedforward(now) - feedback / *speed_};
  }

 private:
  static constexpr bool finite = Kind == Convergence::finite_time;

  std::optional<double> speed_;
  std::optional<double> gain_;
  double alpha_ = finite ? 0.6 : 1;
};

}  // namespace vfnav::baselines
