// Write a field as a plain vector function, and have its curvatures derived.
#pragma once

#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

#include "vfnav/field.hpp"

namespace vfnav {

/// A number that carries its gradient. Call `sqrt`, `exp`, `sin`, `pow` and so on without `std::`,
/// and name intermediate results `Dual`, never `auto`.
using Dual = Eigen::AutoDiffScalar<Eigen::Vector2d>;

struct DualVec2 {
  Dual x;
  Dual y;
};

/// Samples `vector`, a function (Dual x, Dual y) -> DualVec2 of any length, at `position`.
/// With Jacobian J and unit direction d, along = (Ed)ᵀJd / |χ| (the paper's Lemma 1) and
/// across = (Ed)ᵀJ(Ed) / |χ|. Where the vector vanishes or is undefined the sample is singular and
/// points along `way_out`.
template <class Function>
FieldSample differentiate(const Function& vector, Vec2 position, Vec2 way_out = {1, 0}) {
  const DualVec2 dual = vector(Dual(position.x, 2, 0), Dual(position.y, 2, 1));
  const Vec2 value{dual.x.value(), dual.y.value()};
  const double length = norm(value);
  if (!std::isnormal(length)) return {.direction = way_out, .singular = true};

  const Vec2 direction = value / length;
  const Eigen::Vector2d turn =
      (direction.x * dual.y.derivatives() - direction.y * dual.x.derivatives()) / length;
  if (!turn.allFinite()) return {.direction = direction, .capped = true};
  const Vec2 gradient{turn.x(), turn.y()};
  return {.direction = direction,
          .along = dot(gradient, direction),
          .across = dot(gradient, left_of(direction))};
}

}  // namespace vfnav
