#include <fmt/core.h>

#include "circle_field.hpp"
#include "way_length.hpp"

namespace vfnav::ft_c2vf {

class FtC2vf final : public Field {
 public:
  Parameters parameters() override {
    return {{.name = "gamma",
             .value = &gamma_,
             .range = {.low = 0, .high = 10, .includes_low = false},
             .help = "The convergence exponent (γ). Below 1 the field reaches the circle in finite "
                     "time, and above 1 asymptotically"},
            {.name = "radius",
             .value = &radius_,
             .unit = "m",
             .range = {.low = 0, .high = 1e7, .includes_low = false},
             .help = "The radius of the circle through the goal (r). By default it is (3 + 2 × "
                     "gamma) / max_curvature"},
            {.name = "turn",
             .value = &turn_,
             .choices = {"left", "right", "auto"},
             .help = "The side that the circle is on. The paper uses left, and auto chooses the "
                     "shorter side for each leg"}};
  }

  void configure(const Context& context) override {
    max_curvature_ = context.limits.max_curvature;
    const double turn_radius = 1 / max_curvature_;
    const double converging = (3 + 2 * gamma_) * turn_radius;  // Theorem 3
    const double admissible = 2 * (1 + gamma_) * turn_radius;  // Theorem 1
    if (!radius_) radius_ = converging;
    if (*radius_ < admissible) {
      throw Refusal("radius",
                    fmt::format("a radius of {:g} m bends the field more than the vehicle can "
                                "turn (below {:g} m); use at least {:g} m, or leave it out",
                                *radius_, admissible, converging));
    }
    // The paper's own experiment is 4 parts in 100000 short, by rounding.
    if (*radius_ < converging * (1 - 1e-4)) {
      context.warn("radius", fmt::format("with a radius below {:g} m, convergence from almost "
                                         "every start is no longer guaranteed",
                                         converging));
    }
    if (gamma_ >= 1) {
      context.warn("gamma", "with gamma of 1 or more, convergence in finite time is lost");
    }
  }

  FieldTraits traits() const override {
    return {.gamma = gamma_,
            .max_curvature = 2 * (1 + gamma_) / *radius_,
            .previews = true,
            .level_name = "radial ratio η",
            .needs_goal = true};
  }

  void begin(const Leg& leg) override {
    // Where the wind widens the tightest turn, the circle grows with it.
    leg_radius_ = *radius_ * (max_curvature_ / leg.limits.max_curvature);
    const CircleField left(gamma_, leg_radius_, leg.goal.pose, +1);
    const CircleField right(gamma_, leg_radius_, leg.goal.pose, -1);
    const auto length = [&](const CircleField& side) {
      return way_length(side, leg_radius_, gamma_, leg);
    };
    field_ = turn_ == "right" || (turn_ == "auto" && length(right) < length(left)) ? right : left;
    way_out_ = leg.start.forward;
    circle_.curvature = 1 / leg_radius_;
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    return field_.sample(position, way_out_);
  }

  /// The one bend that lies ahead is the circle, at station 0. Inside it, the field only eases.
  Preview preview(Vec2 position, const FieldSample& /*here*/, double /*lead*/) const override {
    const double outside = norm(field_.from_centre(position)) - leg_radius_;
    const double round = leg_radius_ * field_.angle_to_goal(position);
    return {.distance_to_go = norm({outside, round}), .station = -outside, .bends = {&circle_, 1}};
  }

  double level(Vec2 position) const override {
    return norm(field_.from_centre(position)) / leg_radius_;
  }

 private:
  double gamma_ = 0.5;
  std::optional<double> radius_;
  std::string turn_ = "left";
  double max_curvature_ = 1;
  double leg_radius_ = 1;
  CircleField field_;
  Vec2 way_out_;
  Bend circle_;
};

}  // namespace vfnav::ft_c2vf

VFNAV_EXPORT(vfnav::plugin<vfnav::ft_c2vf::FtC2vf>(
    "ft_c2vf", "The paper's finite-time, curvature-constrained field to a circle through the goal"))
