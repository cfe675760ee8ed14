// The mathematics of FT-C2VF: Xiao, Luo and others, "Finite-Time Curvature-Constrained Vector Field
// for Saturation-Free Motion Planning of Nonholonomic Robots", section III.
#pragma once

#include <algorithm>
#include <cmath>

#include "../../fixed_power.hpp"
#include "vfnav/field.hpp"

namespace vfnav::ft_c2vf {

/// χ = ψ_τ(η) E∇φ + ψ_ν(η) ∇φ about the circle of radius r that touches the goal.
class CircleField {
 public:
  /// `across` is capped where |η - 1| is below about this.
  static constexpr double band = 1e-6;

  CircleField() = default;

  /// `side` is +1 for the paper's circle, on the goal's left, and -1 for its mirror image.
  CircleField(double gamma, double radius, const Pose& goal, double side)
      : gamma_(gamma),
        radius_(radius),
        side_(side),
        goal_to_centre_(side * radius * left_of(unit_vector(goal.heading))),
        centre_(goal.position + goal_to_centre_),
        to_gamma_(gamma),
        max_normal_slope_((gamma < 1 ? (1 + gamma) * std::pow(band, (gamma - 1) / 2) / std::sqrt(2)
                                     : 2 * (1 + gamma)) /
                          radius) {}

  Vec2 from_centre(Vec2 position) const { return position - centre_; }

  /// How far round the centre, the way the field turns, from 0 up to 2π.
  double angle_to_goal(Vec2 position) const {
    const Vec2 offset = from_centre(position);
    const double angle =
        std::atan2(side_ * cross(goal_to_centre_, offset), -dot(offset, goal_to_centre_));
    return angle < 0 ? angle + 2 * pi : angle;
  }

  /// At the centre every direction leads outward, so the sample there takes `way_out`.
  FieldSample sample(Vec2 position, Vec2 way_out) const {
    const Vec2 offset = from_centre(position);
    const double distance = norm(offset);
    if (distance <= centre_size * radius_) {
      return {.direction = way_out, .along = side_ * 2 * (1 + gamma_) / radius_, .singular = true};
    }

    // Both branches of the gains have one form in s, which is η inside and 1/η outside.
    const double per_larger = 1 / std::max(distance, radius_);
    const double s = std::min(distance, radius_) * per_larger;
    const double gap = std::abs(distance - radius_) * per_larger;  // 1 - s
    const double power = to_gamma_(gap);
    const double rest = gap * power;  // (1 - s)^(1+γ), which cancels against 1 for small s
    const double tangential = s < 0.01 ? -std::expm1((1 + gamma_) * std::log1p(-s)) : 1 - rest;
    const double normal_size = std::sqrt(rest * (1 + tangential));  // √(1 - ψ_τ²)
    const double normal = std::copysign(normal_size, radius_ - distance);

    // The gains' slopes in distance. ψ_ν' = -ψ_τ ψ_τ' / ψ_ν is unbounded on the circle for γ < 1.
    const double slope_size = (1 + gamma_) * radius_ * per_larger * per_larger * power;
    const double tangential_slope = std::copysign(slope_size, radius_ - distance);
    const bool capped = tangential * slope_size >= max_normal_slope_ * normal_size;
    const double normal_slope =
        -(capped ? max_normal_slope_ : tangential * slope_size / normal_size);

    const double per_distance = 1 / distance;
    const Vec2 outward = per_distance * offset;
    return {.direction = side_ * tangential * left_of(outward) + normal * outward,
            .along = side_ * (tangential * per_distance + tangential_slope),  // Lemma 2
            .across = normal * per_distance + normal_slope,                   // Proposition 1
            .capped = capped};
  }

 private:
  /// In radii. A goal heading such as π places the centre only to within rounding.
  static constexpr double centre_size = 1e-14;

  double gamma_ = 0.5;
  double radius_ = 1;
  double side_ = 1;
  Vec2 goal_to_centre_;
  Vec2 centre_;
  FixedPower to_gamma_;
  double max_normal_slope_ = 0;  ///< 1/m
};

}  // namespace vfnav::ft_c2vf
