// The curvature-constrained vector field and its law, by Qiao, He and others.
#pragma once

#include "shared.hpp"

namespace vfnav::baselines {

/// The field points outward within r₁ and inward beyond r₃. Across the two rings between, it blends
/// to the tangent of the circle r₂, on which the goal lies.
struct Rings {
  struct Blend {
    Vec2 mix{};        ///< outward and counter-clockwise
    double twist = 0;  ///< g, 1/m
  };

  Blend at(double distance) const {
    if (distance <= inner) return {.mix = {1, 0}};
    if (distance > outer) return {.mix = {-1, 0}};
    const bool inside = distance <= middle;
    const double width = inside ? middle - inner : outer - middle;
    const double s = (distance - (inside ? inner : middle)) / width;
    const double rise = s * s * (3 - 2 * s);  // 1 - l
    const double fall = 1 - rise;             // l
    return {.mix = inside ? Vec2{fall, rise} : Vec2{-rise, fall},
            .twist = 6 * s * (1 - s) / (width * (fall * fall + rise * rise))};
  }

  double inner = 0;
  double middle = 0;
  double outer = 0;
};

class CvfField final : public Field {
 public:
  Parameters parameters() override {
    return {
        {.name = "inner_radius",
         .value = &inner_,
         .unit = "m",
         .range = positive,
         .help = "The radius inside which the field points outward (r₁). By default it is half of "
                 "`radius`"},
        {.name = "radius",
         .value = &middle_,
         .unit = "m",
         .range = positive,
         .help =
             "The radius of the circle through the goal (r₂). By default it is 6 / max_curvature"},
        {.name = "outer_radius",
         .value = &outer_,
         .unit = "m",
         .range = positive,
         .help = "The radius outside which the field points inward (r₃). By default it is 1.5 "
                 "times `radius`"}};
  }

  void configure(const Context& context) override {
    if (!middle_) middle_ = 6 / context.limits.max_curvature;
    if (!inner_) inner_ = 0.5 * *middle_;
    if (!outer_) outer_ = 1.5 * *middle_;
    if (*inner_ >= *middle_ || *outer_ <= *middle_) {
      throw Refusal(*inner_ >= *middle_ ? "inner_radius" : "outer_radius",
                    "the rings are out of order; make inner_radius < radius < outer_radius");
    }
    rings_ = {.inner = *inner_, .middle = *middle_, .outer = *outer_};
  }

  FieldTraits traits() const override { return {.needs_goal = true}; }

  void begin(const Leg& leg) override {
    goal_ = leg.goal.pose.position;
    goal_to_centre_ = rings_.middle * left_of(unit_vector(leg.goal.pose.heading));
    way_out_ = leg.start.forward;
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const Polar polar(position, goal_, goal_to_centre_);
    const Rings::Blend blend = rings_.at(polar.distance);
    return polar.sample(blend.mix, blend.twist, way_out_);
  }

  const Rings& rings() const { return rings_; }

 private:
  std::optional<double> inner_;
  std::optional<double> middle_;
  std::optional<double> outer_;
  Rings rings_;
  Vec2 goal_;
  Vec2 goal_to_centre_;
  Vec2 way_out_;
};

/// v = v₋ + (v₊ - v₋) tanh(D/c_p + |e|/c_θ) and ω = ω_ff - sign(e) min(k_max |e|, v (κ̄ - K C)).
class CvfLaw final : public Law {
 public:
  Parameters parameters() override {
    return {
        {.name = "c_p",
         .value = &c_p_,
         .unit = "m",
         .range = positive,
         .help = "The scale of the distance to the goal over which the speed falls. By default it "
                 "is 1 / max_curvature"},
        {.name = "c_theta",
         .value = &c_theta_,
         .unit = "rad",
         .range = positive,
         .help = "The scale of the heading error over which the speed rises"},
        {.name = "k_max",
         .value = &k_max_,
         .unit = "1/s",
         .range = positive,
         .help =
             "The largest gain on the heading error. By default it is max_speed × max_curvature"}};
  }

  void configure(const Context& context) override {
    const auto* field = dynamic_cast<const CvfField*>(context.field);
    if (field == nullptr) {
      throw Refusal("type",
                    "law 'cvf' takes its gain from the rings of field 'cvf'; use that field, or "
                    "another law");
    }
    rings_ = field->rings();
    if (!c_p_) c_p_ = 1 / context.limits.max_curvature;
    if (!k_max_) k_max_ = context.limits.max_speed * context.limits.max_curvature;
  }

  Command command(const Situation& now) override {
    const double error = now.heading_error();
    const Pose& goal = now.goal.pose;
    const Vec2 position = now.state.pose.position;
    const double share =
        std::tanh(norm(position - goal.position) / *c_p_ + std::abs(error) / c_theta_);
    const double speed = now.goal.speed + (now.limits.max_speed - now.goal.speed) * share;

    const double limit = now.limits.max_curvature;
    const double distance =
        Polar(position, goal.position, rings_.middle * left_of(unit_vector(goal.heading))).distance;
    const double bound =  // K
        distance * limit >= 1 ? 1 / distance + rings_.at(distance).twist : distance * limit * limit;
    const double turn = feedforward(now);
    const double steepest = norm({now.field.along, now.field.across});
    const double alignment = steepest > 0 ? std::abs(turn) / steepest : 0;  // C
    const double feedback =
        std::min(per_metre(*k_max_ * std::abs(error), speed), limit - bound * alignment);
    return {.speed = speed, .curvature = turn - (error < 0 ? -feedback : feedback)};
  }

 private:
  std::optional<double> c_p_;
  double c_theta_ = pi;
  std::optional<double> k_max_;
  Rings rings_;
};

}  // namespace vfnav::baselines
