// A number that carries its gradient, and the functions of <cmath> for it.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <numbers>
#include <type_traits>
#include <unsupported/Eigen/AutoDiff>

#include "vfnav/obstacles.hpp"

namespace vfnav {

/// A number that carries its gradient. Call `sqrt`, `exp`, `sin`, `pow` and so on without `std::`,
/// and name intermediate results `Dual`, never `auto`.
using Dual = Eigen::AutoDiffScalar<Eigen::Vector2d>;

struct DualVec2 {
  Dual x;
  Dual y;
};

namespace dual_detail {

/// The gradient of a Dual, or of an expression of Duals.
template <class Gradient>
concept Planar = std::remove_cvref_t<Gradient>::SizeAtCompileTime == 2;

/// A Dual, an expression of Duals, or a plain number.
struct Operand {
  template <Planar Gradient>
  Operand(const Eigen::AutoDiffScalar<Gradient>& number)  // NOLINT(*-explicit-*)
      : value(number.value()), gradient(number.derivatives()) {}
  Operand(double constant) : value(constant) {}  // NOLINT(*-explicit-*)

  /// The chain rule. What does not vary adds nothing, even where `slope` is infinite or NaN.
  Eigen::Vector2d times(double slope) const {
    return {gradient.x() == 0 ? 0 : slope * gradient.x(),
            gradient.y() == 0 ? 0 : slope * gradient.y()};
  }

  double value;
  Eigen::Vector2d gradient{0, 0};
};

}  // namespace dual_detail

/// `Obstacles::distance` at (x, y), in m, with its gradient.
template <class = void>
Dual obstacle_distance(const Obstacles& obstacles, const dual_detail::Operand& x,
                       const dual_detail::Operand& y) {
  const Vec2 position{x.value, y.value};
  const Vec2 slope = obstacles.gradient(position);
  return {obstacles.distance(position), x.times(slope.x) + y.times(slope.y)};
}

}  // namespace vfnav

// Eigen has abs, sqrt, exp, log, min, max, pow with a plain exponent, and most of the trigonometric
// functions. The rest are in its namespace too, so that only a call with a Dual finds them. Each is
// a template whose arguments need a conversion, so a plugin's own function of that name comes
// first.
namespace Eigen {  // NOLINT(readability-identifier-naming)

// A slope is a derivative, in terms of the arguments x and y and of the function's `value`.
#define VFNAV_DUAL_UNARY(name, slope)                            \
  template <class = void>                                        \
  vfnav::Dual name(const vfnav::dual_detail::Operand& operand) { \
    const double x = operand.value;                              \
    const double value = std::name(x);                           \
    return {value, operand.times(slope)};                        \
  }
#define VFNAV_DUAL_BINARY(name, slope_in_x, slope_in_y)                 \
  template <class = void>                                               \
  vfnav::Dual name(const vfnav::dual_detail::Operand& first,            \
                   const vfnav::dual_detail::Operand& second) {         \
    const double x = first.value;                                       \
    const double y = second.value;                                      \
    const double value = std::name(x, y);                               \
    return {value, first.times(slope_in_x) + second.times(slope_in_y)}; \
  }
#define VFNAV_DUAL_TEST(name)                             \
  template <class = void>                                 \
  bool name(const vfnav::dual_detail::Operand& operand) { \
    return std::name(operand.value);                      \
  }

VFNAV_DUAL_UNARY(atan, 1 / (1 + x * x))
VFNAV_DUAL_UNARY(asinh, 1 / std::hypot(x, 1.0))
VFNAV_DUAL_UNARY(acosh, 1 / std::sqrt((x - 1) * (x + 1)))
VFNAV_DUAL_UNARY(atanh, 1 / ((1 - x) * (1 + x)))
VFNAV_DUAL_UNARY(cbrt, 1 / (3 * value * value))
VFNAV_DUAL_UNARY(exp2, (std::numbers::ln2 * value))
VFNAV_DUAL_UNARY(expm1, value + 1)
VFNAV_DUAL_UNARY(log2, std::numbers::log2e / x)
VFNAV_DUAL_UNARY(log10, std::numbers::log10e / x)
VFNAV_DUAL_UNARY(log1p, 1 / (1 + x))
VFNAV_DUAL_UNARY(erf, 2 * std::numbers::inv_sqrtpi * std::exp(-x * x))
VFNAV_DUAL_UNARY(erfc, -2 * std::numbers::inv_sqrtpi * std::exp(-x * x))
VFNAV_DUAL_UNARY(fabs, x < 0 ? -1 : 1)
VFNAV_DUAL_UNARY(floor, 0)
VFNAV_DUAL_UNARY(ceil, 0)
VFNAV_DUAL_UNARY(trunc, 0)
VFNAV_DUAL_UNARY(round, 0)

VFNAV_DUAL_BINARY(atan2, y / (x * x + y * y), -x / (x * x + y * y))
VFNAV_DUAL_BINARY(hypot, value == 0 ? 0 : x / value, value == 0 ? 0 : y / value)
VFNAV_DUAL_BINARY(pow, y == 0 ? 0 : y * std::pow(x, y - 1), value == 0 ? 0 : value * std::log(x))
VFNAV_DUAL_BINARY(copysign, std::signbit(x) == std::signbit(y) ? 1 : -1, 0)
VFNAV_DUAL_BINARY(fmin, value == x ? 1 : 0, value == x ? 0 : 1)
VFNAV_DUAL_BINARY(fmax, value == x ? 1 : 0, value == x ? 0 : 1)
VFNAV_DUAL_BINARY(fdim, x > y ? 1 : 0, x > y ? -1 : 0)
VFNAV_DUAL_BINARY(fmod, 1, std::round((value - x) / y))
VFNAV_DUAL_BINARY(remainder, 1, std::round((value - x) / y))

VFNAV_DUAL_TEST(isfinite)
VFNAV_DUAL_TEST(isinf)
VFNAV_DUAL_TEST(isnan)
VFNAV_DUAL_TEST(signbit)

#undef VFNAV_DUAL_UNARY
#undef VFNAV_DUAL_BINARY
#undef VFNAV_DUAL_TEST

template <class = void>
vfnav::Dual hypot(const vfnav::dual_detail::Operand& x, const vfnav::dual_detail::Operand& y,
                  const vfnav::dual_detail::Operand& z) {
  return Eigen::hypot(Eigen::hypot(x, y), z);
}

template <class = void>
vfnav::Dual fma(const vfnav::dual_detail::Operand& x, const vfnav::dual_detail::Operand& y,
                const vfnav::dual_detail::Operand& z) {
  return {std::fma(x.value, y.value, z.value), x.times(y.value) + y.times(x.value) + z.gradient};
}

template <class = void>
vfnav::Dual lerp(const vfnav::dual_detail::Operand& from, const vfnav::dual_detail::Operand& to,
                 const vfnav::dual_detail::Operand& share) {
  return {std::lerp(from.value, to.value, share.value),
          from.times(1 - share.value) + to.times(share.value) + share.times(to.value - from.value)};
}

/// Takes the place of Eigen's own, which allocates and so must not run in the tick.
template <typename DerTypeA, typename DerTypeB>
requires vfnav::dual_detail::Planar<DerTypeA> && vfnav::dual_detail::Planar<DerTypeB> vfnav::Dual
atan2(const AutoDiffScalar<DerTypeA>& a, const AutoDiffScalar<DerTypeB>& b) {
  return Eigen::atan2(vfnav::dual_detail::Operand(a), vfnav::dual_detail::Operand(b));
}

}  // namespace Eigen
