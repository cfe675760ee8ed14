// The attractive vector field and its law, by Panagou.
#pragma once

#include "shared.hpp"

namespace vfnav::baselines {

/// A dipole: (X² - Y², 2XY) in the goal's frame. Its curves are the circles that touch the goal.
class AvfField final : public Field {
 public:
  FieldTraits traits() const override { return {.needs_goal = true}; }

  void begin(const Leg& leg) override {
    goal_ = leg.goal.pose.position;
    axis_ = unit_vector(leg.goal.pose.heading);
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const Vec2 offset = position - goal_;
    const double squared = dot(offset, offset);
    if (squared < singular_distance * singular_distance) {
      return {.direction = axis_, .singular = true};
    }
    // The axis mirrored in the line from the goal, so it turns twice as fast as that line.
    return sample_with_gradient(2 * dot(axis_, offset) / squared * offset - axis_,
                                2 / squared * left_of(offset));
  }

 private:
  Vec2 goal_;
  Vec2 axis_{1, 0};
};

/// v = k_u tanh D and ω = ω_ff - k_ω e, with D in turning radii.
class AvfLaw final : public Law {
 public:
  Parameters parameters() override {
    return {{.name = "k_u",
             .value = &k_u_,
             .unit = "m/s",
             .range = positive,
             .help = "The speed far from the goal. By default it is the highest speed that the "
                     "limits allow in the tightest turn"},
            {.name = "k_omega",
             .value = &k_omega_,
             .unit = "1/s",
             .range = positive,
             .help = "The gain on the heading error. By default it is k_u × max_curvature"}};
  }

  void configure(const Context& context) override {
    if (!k_u_) k_u_ = cornering_speed(context.limits);
    if (!k_omega_) k_omega_ = *k_u_ * context.limits.max_curvature;
  }

  Command command(const Situation& now) override {
    const double distance = norm(now.goal.pose.position - now.state.pose.position);
    const double speed =
        std::max(now.goal.speed, *k_u_ * std::tanh(distance * now.limits.max_curvature));
    return {.speed = speed,
            .curvature = feedforward(now) - per_metre(*k_omega_ * now.heading_error(), speed)};
  }

 private:
  std::optional<double> k_u_;
  std::optional<double> k_omega_;
};

}  // namespace vfnav::baselines
