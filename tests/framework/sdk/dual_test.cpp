#include <gtest/gtest.h>

#include "support/allocations.hpp"
#include "support/support.hpp"
#include "vfnav/vector_field.hpp"

// As a source that was written before the SDK had these functions might define them.
namespace own_functions {

using vfnav::Dual;

Dual hypot(const Dual& /*x*/, const Dual& /*y*/) { return 101; }
Dual atan(const Dual& /*x*/) { return 102; }
Dual pow(const Dual& /*x*/, const Dual& /*y*/) { return 103; }
template <class Number>
Dual cbrt(const Number& /*x*/) {
  return 104;
}

TEST(Dual, LeavesAPluginItsOwnFunctions) {
  const Dual x(0.5, 2, 0);
  EXPECT_EQ(hypot(x, x).value(), 101);
  EXPECT_EQ(hypot(x - 1, 2 * x).value(), 101);
  EXPECT_EQ(hypot(x * x, 1.0).value(), 101);
  EXPECT_EQ(atan(x / 2).value(), 102);
  EXPECT_EQ(pow(x + x, x).value(), 103);
  EXPECT_EQ(pow(x, 2.0).value(), 0.25);
  EXPECT_EQ(cbrt(-x).value(), 104);
}

}  // namespace own_functions

namespace vfnav {
namespace {

/// `function` takes two doubles, and then uses <cmath>, or two Duals.
template <class Function>
void expect_gradient(const char* name, const Function& function) {
  constexpr double step = 1e-6;
  test::Random random(5);
  for (int count = 0; count < 20; ++count) {
    const double x = random.uniform(0.1, 0.9);
    const double y = random.uniform(-2, 2);
    const Dual result = function(Dual(x, 2, 0), Dual(y, 2, 1));
    const double in_x = (function(x + step, y) - function(x - step, y)) / (2 * step);
    const double in_y = (function(x, y + step) - function(x, y - step)) / (2 * step);
    EXPECT_NEAR(result.value(), function(x, y), 1e-12) << name;
    EXPECT_NEAR(result.derivatives().x(), in_x, 1e-6 * (1 + std::abs(in_x))) << name;
    EXPECT_NEAR(result.derivatives().y(), in_y, 1e-6 * (1 + std::abs(in_y))) << name;
  }
}

#define EXPECT_GRADIENT(formula)                                                               \
  expect_gradient(#formula,                                                                    \
                  []<class T>([[maybe_unused]] const T& x, [[maybe_unused]] const T& y) -> T { \
                    return formula;                                                            \
                  })

TEST(Dual, EachFunctionMatchesDifferenceQuotients) {
  using std::hypot, std::lerp;
  EXPECT_GRADIENT(atan(x * y));
  EXPECT_GRADIENT(asinh(y) + acosh(1 + x));
  EXPECT_GRADIENT(atanh(x) + cbrt(y));
  EXPECT_GRADIENT(exp2(x) + expm1(y));
  EXPECT_GRADIENT(log2(x) + log10(y + 3));
  EXPECT_GRADIENT(log1p(x) + fabs(y));
  EXPECT_GRADIENT(erf(x) + erfc(y));
  EXPECT_GRADIENT(floor(y) + ceil(y) + trunc(y) + round(y));
  EXPECT_GRADIENT(atan2(y, -x));
  EXPECT_GRADIENT(atan2(y, 2.0) + atan2(1, x));
  EXPECT_GRADIENT(hypot(x - 1, y));
  EXPECT_GRADIENT(hypot(x, y, 2.0));
  EXPECT_GRADIENT(pow(x, y));
  EXPECT_GRADIENT(pow(2, y));
  EXPECT_GRADIENT(copysign(x - 0.5, y));
  EXPECT_GRADIENT(fmin(x, y));
  EXPECT_GRADIENT(fmax(x, y));
  EXPECT_GRADIENT(fdim(x, y));
  EXPECT_GRADIENT(fmod(y, x));
  EXPECT_GRADIENT(remainder(y, x));
  EXPECT_GRADIENT(fma(x, y, x));
  EXPECT_GRADIENT(lerp(y, 3.0, x));
}

TEST(Dual, PowersOfZeroAndOfNegativeNumbersHaveFiniteGradients) {
  const Dual zero(0, 2, 0);
  const Dual two(2, 2, 1);
  EXPECT_EQ(pow(zero, two).derivatives(), Eigen::Vector2d(0, 0));
  EXPECT_EQ(pow(0, two).derivatives(), Eigen::Vector2d(0, 0));
  EXPECT_EQ(pow(zero - 3, Dual(2)).derivatives(), Eigen::Vector2d(-6, 0));
  EXPECT_EQ(hypot(zero, zero).derivatives(), Eigen::Vector2d(0, 0));
  EXPECT_TRUE(isnan(sqrt(zero - 1)) && isinf(1 / zero) && isfinite(two) && signbit(-two));
}

TEST(Dual, Atan2DoesNotAllocate) {
  const std::size_t before = test::allocations();
  const Dual angle = atan2(Dual(1, 2, 0), Dual(1, 2, 1) + 0.0);
  EXPECT_EQ(test::allocations(), before);
  EXPECT_DOUBLE_EQ(angle.value(), pi / 4);
}

TEST(Dual, CarriesTheGradientOfTheObstaclesDistance) {
  const auto scenario =
      test::load_text(test::paper_scenario,
                      {"obstacles=[{circle: {x: 20, y: 20, radius: 1}}]", "vehicle.clearance=0.1"});
  const Dual distance =
      obstacle_distance(*scenario.context().obstacles, 2 * Dual(11.5, 2, 0), Dual(24, 2, 1));
  EXPECT_NEAR(distance.value(), 4, 1e-9);
  EXPECT_NEAR(distance.derivatives().x(), 2 * 0.6, 1e-6);
  EXPECT_NEAR(distance.derivatives().y(), 0.8, 1e-6);
}

TEST(Differentiate, GivesAUnitVectorOrASingularSampleAtEveryScale) {
  for (int exponent = -320; exponent <= 300; ++exponent) {
    const double scale = std::pow(10.0, exponent);
    const FieldSample here = differentiate(
        [](const Dual& x, const Dual& y) {
          return DualVec2{-y, x};
        },
        scale * Vec2{0.3, 0.7});
    ASSERT_NEAR(norm(here.direction), 1, 1e-15) << scale;
    ASSERT_EQ(here.singular, exponent < -153) << scale;
    ASSERT_FALSE(here.undefined) << scale;
  }
}

TEST(Differentiate, FindsTheCurvaturesWhereOnlyADerivativeIsNaN) {
  const auto circles = [](const Dual& x, const Dual& y) {
    return DualVec2{-y, x + sqrt(max(x - 100, 0.0))};
  };
  const FieldSample here = differentiate(circles, {3, 4});
  EXPECT_NEAR(here.along, 0.2, 1e-8);
  EXPECT_NEAR(here.across, 0, 1e-8);
  EXPECT_FALSE(here.singular || here.undefined);

  const auto cusp = [](const Dual& /*x*/, const Dual& y) { return DualVec2{1, -cbrt(y)}; };
  const FieldSample on_it = differentiate(cusp, {3, 0});
  EXPECT_TRUE(on_it.capped && on_it.along == 0 && on_it.across == 0);
}

TEST(Differentiate, DerivesTheTurnInTime) {
  // Circles about (t, 0): the direction is the polar angle plus 90°.
  const auto vector = [](const Dual& x, const Dual& y, const Dual& t) {
    return DualVec2{-y, x - t};
  };
  const FieldSample here = differentiate(vector, {5, 4}, 2);
  EXPECT_NEAR(here.along, 0.2, 1e-15);
  EXPECT_NEAR(here.turn_rate, 4.0 / 25, 1e-15);
}

}  // namespace
}  // namespace vfnav
