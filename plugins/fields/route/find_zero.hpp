// Zeros of functions of one and of two variables.
#pragma once

#include <cmath>

#include "vfnav/geometry.hpp"

namespace vfnav::route {

/// A zero of `function` between two places where its signs differ, by the Illinois method.
template <class Function>
double find_zero(const Function& function, double a, double at_a, double b, double at_b,
                 double precision) {
  for (int round = 0; round < 100 && std::abs(at_b) > precision; ++round) {
    const double next = (a * at_b - b * at_a) / (at_b - at_a);
    const double at_next = function(next);
    if (at_next * at_b < 0) {
      a = b;
      at_a = at_b;
    } else {
      at_a /= 2;
    }
    b = next;
    at_b = at_next;
  }
  return b;
}

/// The step toward a zero of `function` from `at`, where its value is `value`. The variables are of
/// the order of 1.
template <class Function>
Vec2 newton_step(const Function& function, Vec2 at, Vec2 value) {
  constexpr double nudge = 1e-7;
  const Vec2 by_x = (function(at + Vec2{nudge, 0}) - value) / nudge;
  const Vec2 by_y = (function(at + Vec2{0, nudge}) - value) / nudge;
  return Vec2{cross(by_y, value), cross(value, by_x)} / cross(by_x, by_y);
}

}  // namespace vfnav::route
