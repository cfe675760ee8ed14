// A clothoid's curvature changes at a steady rate, its sharpness. Arcs and straights are clothoids.
#pragma once

#include <algorithm>
#include <cmath>

#include "motion/frames.hpp"
#include "vfnav/geometry.hpp"

namespace vfnav::route {

using motion::angle_between;

inline double distance_to_segment(Vec2 point, Vec2 from, Vec2 to) {
  const Vec2 side = to - from;
  const double share =
      side == Vec2{} ? 0 : std::clamp(dot(point - from, side) / dot(side, side), 0.0, 1.0);
  return norm(point - from - share * side);
}

/// A pose with the curvature that a path has there.
struct PathPoint {
  Vec2 position{};
  Vec2 tangent{1, 0};    ///< a unit vector
  double curvature = 0;  ///< 1/m
};

/// A stretch over which the curvature goes steadily from whatever it was to `end_curvature`.
struct Piece {
  double length = 0;         ///< m
  double end_curvature = 0;  ///< 1/m
};

/// The point `distance` further on, or back if that is negative. `sharpness` is in 1/m².
/// It sums the Taylor series of t' = (κ + σs) E t, which is good to 1e-14 for turns of up to a few
/// radians and quickest for small ones. As a call, it would cost a control step a tenth more.
[[gnu::always_inline]] inline PathPoint advance(const PathPoint& from, double sharpness,
                                                double distance) {
  const double turn = from.curvature * distance;
  const double twist = sharpness * distance * distance;
  const auto size = [](Vec2 term) { return std::abs(term.x) + std::abs(term.y); };
  Vec2 earlier{};
  Vec2 term = from.tangent;
  Vec2 tangent = term;
  Vec2 mean_tangent = term;
  double reciprocal = 1;
  for (int order = 1; order < 100; ++order) {
    const Vec2 next = left_of((reciprocal * turn) * term + (reciprocal * twist) * earlier);
    reciprocal = 1.0 / (order + 1);
    tangent = tangent + next;
    mean_tangent = mean_tangent + reciprocal * next;
    earlier = term;
    term = next;
    if (size(term) + std::abs(twist) * size(earlier) < 1e-14) break;
  }
  return {from.position + distance * mean_tangent, tangent, from.curvature + sharpness * distance};
}

/// Moves `point` along, forward or back, until its curvature is `wanted`. Returns the distance.
inline double ramp_curvature(PathPoint& point, double wanted, double sharpness, double direction) {
  const double change = wanted - point.curvature;
  const double distance = std::abs(change) / sharpness;
  // In steps, as a slow change from a tight curve may wind round many times.
  const int steps = 1 + static_cast<int>(std::abs(point.curvature) * distance);
  for (int step = 0; step < steps; ++step) {
    point =
        advance(point, direction * std::copysign(sharpness, change), direction * distance / steps);
  }
  point.curvature = wanted;
  return distance;
}

}  // namespace vfnav::route
