// Park and Kuipers's smooth control law, with the speed rule and the defaults of Nav2's docking.
// With b the bearing to the goal, φ = θ_d - b and δ = θ - b.
#pragma once

#include "shared.hpp"

namespace vfnav::baselines {

/// The heading that the law steers toward: b - atan(k_φ φ).
class GracefulField final : public Field {
 public:
  Parameters parameters() override {
    return {{.name = "k_phi",
             .value = &k_phi_,
             .range = from_to(0, 1000),
             .help = "The weight of the goal's heading (k_φ). With a higher value, the vehicle "
                     "aligns with that heading earlier"}};
  }

  FieldTraits traits() const override { return {.needs_goal = true}; }

  void begin(const Leg& leg) override {
    goal_ = leg.goal.pose.position;
    axis_ = unit_vector(leg.goal.pose.heading);
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const double distance = norm(goal_ - position);
    if (distance < singular_distance) return {.direction = axis_, .singular = true};
    const Vec2 sight = (goal_ - position) / distance;
    const double slant = k_phi_ * std::atan2(cross(sight, axis_), dot(sight, axis_));  // k_φ φ
    const double secant_squared = 1 + slant * slant;
    return sample_with_gradient((sight - slant * left_of(sight)) / std::sqrt(secant_squared),
                                -(1 + k_phi_ / secant_squared) / distance * left_of(sight));
  }

 private:
  double k_phi_ = 2;
  Vec2 goal_;
  Vec2 axis_{1, 0};
};

/// κ = ω_ff / v - k_δ (δ - δ_field) / D, and v = min(v₊ / (1 + β |κ|^λ), v₊ D / R).
class GracefulLaw final : public Law {
 public:
  Parameters parameters() override {
    return {
        {.name = "k_delta",
         .value = &k_delta_,
         .range = positive,
         .help = "The gain on the heading error (k_δ)"},
        {.name = "beta",
         .value = &beta_,
         .range = not_negative,
         .help = "How much curvature reduces the speed (β)"},
        {.name = "lambda",
         .value = &lambda_,
         .range = from_to(1, 10),
         .help = "The exponent of the curvature in that reduction (λ). A higher value slows the "
                 "vehicle more abruptly"},
        {.name = "slowdown_radius",
         .value = &slowdown_radius_,
         .unit = "m",
         .range = positive,
         .help = "The distance from the goal inside which the speed falls with that distance (R)"},
        {.name = "min_speed",
         .value = &min_speed_,
         .unit = "m/s",
         .range = not_negative,
         .help = "The lowest speed until the goal is reached"}};
  }

  Command command(const Situation& now) override {
    const Vec2 sight = now.goal.pose.position - now.state.pose.position;
    const double distance = std::max(norm(sight), singular_distance);
    // Each angle is wrapped about the line of sight, and their difference is not.
    const auto from_sight = [&](Vec2 way) {
      return std::atan2(cross(sight, way), dot(sight, way));
    };
    const double error = from_sight(now.state.forward) - from_sight(now.field.direction);
    // The feedback fades with distance, and a mission without a goal shows one 1000 km away.
    constexpr double no_goal = 9e5;  // m
    const double curvature =
        feedforward(now) - k_delta_ * error / (distance < no_goal ? distance : slowdown_radius_);

    const double fastest = now.limits.max_speed;
    const double speed =
        fastest * std::min(1 / (1 + beta_ * std::pow(std::abs(curvature), lambda_)),
                           distance / slowdown_radius_);
    return {.speed = std::min(std::max({speed, min_speed_, now.goal.speed}), fastest),
            .curvature = curvature};
  }

 private:
  double k_delta_ = 1;
  double beta_ = 0.4;
  double lambda_ = 2;
  double slowdown_radius_ = 1.5;
  double min_speed_ = 0.1;
};

}  // namespace vfnav::baselines
