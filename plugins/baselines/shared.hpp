// What the baselines have in common.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/law.hpp"

namespace vfnav::baselines {

/// sig(x, a) = sign(x) |x|^a
inline double signed_power(double value, double exponent) {
  return exponent == 1 ? value : std::copysign(std::pow(std::abs(value), exponent), value);
}

/// The sample of a field whose direction has this gradient, in rad/m.
inline FieldSample sample_with_gradient(Vec2 direction, Vec2 gradient) {
  return {.direction = direction,
          .along = dot(gradient, direction),
          .across = dot(gradient, left_of(direction))};
}

/// Nearer than this to a field's centre or pole, in m, there is no direction.
inline constexpr double singular_distance = 1e-12;

/// A position about the centre of the circle that touches a goal on its left.
struct Polar {
  Polar(Vec2 position, const Vec2& goal, const Vec2& goal_to_centre)
      : offset((position - goal) - goal_to_centre), distance(norm(offset)) {}

  /// For a field that is the same all round the centre. `mix` is its outward and counter-clockwise
  /// parts, at any scale; its direction turns by `twist` for each metre outward.
  FieldSample sample(Vec2 mix, double twist, Vec2 way_out) const {
    if (distance < singular_distance) return {.direction = way_out, .singular = true};
    const Vec2 outward = offset / distance;
    const Vec2 around = left_of(outward);
    return sample_with_gradient((mix.x * outward + mix.y * around) / norm(mix),
                                twist * outward + around / distance);
  }

  Vec2 offset;
  double distance;
};

/// ω_ff / v: the turn of the field's direction for each metre that the vehicle drives.
inline double feedforward(const Situation& now) {
  return now.field.along * now.cos_error() + now.field.across * now.sin_error();
}

/// The fastest speed at which the vehicle can still make its tightest turn.
inline double cornering_speed(const Limits& limits) {
  return std::clamp(limits.max_yaw_rate / limits.max_curvature, limits.min_speed, limits.max_speed);
}

/// A published yaw rate as a curvature, which must stay finite at rest.
inline double per_metre(double yaw_rate, double speed) { return yaw_rate / std::max(speed, 1e-9); }

}  // namespace vfnav::baselines
