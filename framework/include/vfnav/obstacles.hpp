// What is in the way: the scenario's map and its obstacles, as one distance function.
#pragma once

#include <algorithm>
#include <span>

#include "vfnav/geometry.hpp"

namespace vfnav {

/// A rectangle along the axes.
struct Box {
  Vec2 low{};
  Vec2 high{};

  /// Grown to hold `point` too.
  Box with(Vec2 point) const {
    return {{std::min(low.x, point.x), std::min(low.y, point.y)},
            {std::max(high.x, point.x), std::max(high.y, point.y)}};
  }
};

/// It never changes, so any thread may ask, and no function allocates or locks.
class Obstacles {
 public:
  virtual ~Obstacles() = default;

  /// m to the nearest obstacle, and zero or less inside one. It is never too large, and too small
  /// by less than one cell of the map. The vehicle touches where it is under `Context::clearance`.
  virtual double distance(Vec2 position) const = 0;

  /// Beyond it everything is blocked if there is a map, and free if there is none.
  virtual Box bounds() const = 0;

  /// m from a body to the nearest obstacle, and zero or less where they touch. `footprint` is a
  /// polygon in the frame of `pose`. The result is never too large. It may be too small where it is
  /// `enough` or more, so a small `enough` makes the query quicker.
  virtual double body_distance(const Pose& pose, std::span<const Vec2> footprint,
                               double /*enough*/) const {
    double radius = 0;
    for (const Vec2 corner : footprint) radius = std::max(radius, norm(corner));
    return distance(pose.position) - radius;
  }

  /// Of `distance`. It points away from the nearest obstacle, and its length is about 1. It is
  /// shorter midway between two obstacles, and may be zero inside one.
  virtual Vec2 gradient(Vec2 position) const {
    constexpr double step = 1e-4;  // m
    const auto slope = [&](Vec2 half) {
      const double rise = distance(position + half) - distance(position - half);
      return std::isfinite(rise) ? rise / (2 * step) : 0;
    };
    return {slope({step, 0}), slope({0, step})};
  }

  /// Whether the vehicle's body at `pose` reaches into space that neither a map nor the lidar has
  /// shown. Distances count such space as free, but the vehicle stops before it unless the lidar
  /// sees it in time. Without a lidar, this is never true.
  virtual bool covers_unseen(const Pose& /*pose*/) const { return false; }
};

}  // namespace vfnav
