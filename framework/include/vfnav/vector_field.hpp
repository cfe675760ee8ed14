// Write a field as a plain vector function, and have its curvatures derived.
#pragma once

#include <concepts>
#include <limits>

#include "vfnav/dual.hpp"
#include "vfnav/field.hpp"

namespace vfnav {
namespace dual_detail {

/// m or s: far above the rounding of UTM coordinates, and far below any turning radius.
inline constexpr double small_step = 1e-5;

inline Vec2 value_of(const DualVec2& vector) { return {vector.x.value(), vector.y.value()}; }

/// Zero if the vector is too short for its square to keep its digits, and NaN if it is not finite.
inline double length_of(Vec2 vector) {
  const double square = dot(vector, vector);
  if (std::isnormal(square)) return std::sqrt(square);
  if (square < 1) return 0;
  const double length = std::hypot(vector.x, vector.y);
  return std::isfinite(length) ? length : std::numeric_limits<double>::quiet_NaN();
}

/// The gradient of the angle of a vector with this `direction` and `length`.
inline Vec2 turn_of(const DualVec2& vector, Vec2 direction, double length) {
  const Eigen::Vector2d turn =
      (direction.x * vector.y.derivatives() - direction.y * vector.x.derivatives()) / length;
  return {turn.x(), turn.y()};
}

/// The turn from `direction` per unit of s, where `moved(s)` is the vector a little way off. It is
/// zero if two difference quotients disagree, as they do where the turn is unbounded.
template <class Function>
double numerical_turn(const Function& moved, Vec2 direction) {
  const auto quotient = [&](double step) {
    const Vec2 vector = value_of(moved(step));
    return std::atan2(cross(direction, vector), dot(direction, vector)) / step;
  };
  const double forward = quotient(small_step);
  const double backward = quotient(-4 * small_step);
  const bool agree = std::abs(forward - backward) <= 0.01 * std::abs(forward);
  return agree ? (4 * forward + backward) / 5 : 0;
}

}  // namespace dual_detail

/// Samples `vector`, a function (Dual x, Dual y) -> DualVec2 of any length, at `position`.
/// With Jacobian J and unit direction d, along = (Ed)ᵀJd / |χ| (the paper's Lemma 1) and
/// across = (Ed)ᵀJ(Ed) / |χ|.
///
/// Where the vector vanishes or is not finite, the sample is singular and points along `way_out`.
/// It is also `undefined`, unless the vector vanishes at that point alone. Where only a derivative
/// is not finite, as that of sqrt(max(0, x)), the sample is `capped` and has numerical curvatures.
template <class Function>
FieldSample differentiate(const Function& vector, Vec2 position, Vec2 way_out = {1, 0}) {
  using namespace dual_detail;
  const auto at = [&](Vec2 point) -> DualVec2 {
    return vector(Dual(point.x, 2, 0), Dual(point.y, 2, 1));
  };
  const DualVec2 dual = at(position);
  const double length = length_of(value_of(dual));
  if (!(length > 0)) {
    const auto vanishes = [&](Vec2 way) {
      return length_of(value_of(at(position + small_step * way))) == 0;
    };
    const bool undefined = length != 0 || vanishes(way_out) || vanishes(left_of(way_out));
    at(position);  // so that any signal which `vector` sets is of this position
    return {.direction = way_out, .singular = true, .undefined = undefined};
  }

  const Vec2 direction = value_of(dual) / length;
  const Vec2 gradient = turn_of(dual, direction, length);
  FieldSample here{.direction = direction,
                   .along = dot(gradient, direction),
                   .across = dot(gradient, left_of(direction))};
  if (std::isfinite(here.along + here.across)) return here;
  const auto turn_toward = [&](Vec2 way) {
    return numerical_turn([&](double step) { return at(position + step * way); }, direction);
  };
  here.along = turn_toward(direction);
  here.across = turn_toward(left_of(direction));
  here.capped = true;
  at(position);
  return here;
}

/// The same for a function (Dual x, Dual y, Dual t) -> DualVec2 at `time`, in s. It also derives
/// `turn_rate`. Use it in `Field::sample_at`.
template <std::invocable<Dual, Dual, Dual> Function>
FieldSample differentiate(const Function& vector, Vec2 position, double time,
                          Vec2 way_out = {1, 0}) {
  using namespace dual_detail;
  // A Dual has room for two derivatives, so time takes a pass of its own.
  const auto later = [&](double step) -> DualVec2 {
    return vector(Dual(position.x), Dual(position.y), Dual(time + step, 2, 0));
  };
  const auto frozen = [&](const Dual& x, const Dual& y) -> DualVec2 {
    return vector(x, y, Dual(time));
  };
  FieldSample here = differentiate(frozen, position, way_out);
  if (here.singular) return here;
  const DualVec2 dual = later(0);
  here.turn_rate = turn_of(dual, here.direction, length_of(value_of(dual))).x;
  if (std::isfinite(here.turn_rate)) return here;
  here.turn_rate = numerical_turn(later, here.direction);
  here.capped = true;
  later(0);
  return here;
}

}  // namespace vfnav
