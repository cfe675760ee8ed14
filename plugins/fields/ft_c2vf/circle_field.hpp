// The mathematics of FT-C2VF: Xiao, Luo and others, "Finite-Time Curvature-Constrained Vector Field
// for Saturation-Free Motion Planning of Nonholonomic Robots", section III.
#pragma once

#include <algorithm>
#include <cmath>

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
        max_normal_slope_(gamma < 1 ? (1 + gamma) * std::pow(band, (gamma - 1) / 2) / std::sqrt(2)
                                    : 2 * (1 + gamma)) {}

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
    const bool inside = distance <= radius_;
    const double s = inside ? distance / radius_ : radius_ / distance;
    const double power = std::pow(1 - s, gamma_);
    const double rest = (1 - s) * power;  // (1 - s)^(1+γ), which cancels against 1 for small s
    const double tangential = s < 0.01 ? -std::expm1((1 + gamma_) * std::log1p(-s)) : 1 - rest;
    const double normal_size = std::sqrt(rest * (1 + tangential));  // √(1 - ψ_τ²)
    const double normal = inside ? normal_size : -normal_size;

    // The gains' slopes in η. ψ_ν' = -ψ_τ ψ_τ' / ψ_ν is unbounded on the circle for γ < 1.
    const double tangential_slope = (1 + gamma_) * power * (inside ? 1 : -s * s);
    const double steepness = tangential * std::abs(tangential_slope);
    const bool capped = steepness >= max_normal_slope_ * normal_size;
    const double normal_slope = -(capped ? max_normal_slope_ : steepness / normal_size);

    const Vec2 outward = offset / distance;
    return {.direction = side_ * tangential * left_of(outward) + normal * outward,
            .along = side_ * (tangential / distance + tangential_slope / radius_),  // Lemma 2
            .across = normal / distance + normal_slope / radius_,                   // Proposition 1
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
  double max_normal_slope_ = 0;
};

}  // namespace vfnav::ft_c2vf
