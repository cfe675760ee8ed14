// The vehicle's shape as the planner needs it: a disc about the pose, or a footprint.
#pragma once

#include <span>

#include "../clothoid.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::route {

class Body {
 public:
  Body() = default;
  /// As in Context. `footprint` must outlive the body.
  Body(double clearance, std::span<const Vec2> footprint);

  bool is_disc() const { return footprint_.empty(); }
  /// m: of the disc about the pose that encloses it.
  double radius() const { return radius_; }

  /// m to the nearest obstacle. Beyond `enough` it may be too small.
  double gap(const Obstacles& obstacles, const PathPoint& pose, double enough) const {
    if (is_disc()) return obstacles.distance(pose.position) - radius_;
    return obstacles.body_distance({pose.position, angle_of(pose.tangent)}, footprint_, enough);
  }

  /// The core is the largest disc within the body. Where it cannot go, the body cannot either.
  Vec2 core_at(const PathPoint& pose) const {
    return pose.position + core_.x * pose.tangent + core_.y * left_of(pose.tangent);
  }
  double core_radius() const { return core_radius_; }

  /// m: the scale of margins and moves. It is the turning radius, unless the body is wider.
  double scale(double turning_radius) const { return std::max(turning_radius, 2 * core_radius_); }

  /// m that a point of a footprint moves at most, for each metre that is driven with `curvature`.
  double travel_per_metre(double curvature) const {
    return norm({1 + std::abs(curvature) * extent_.y, curvature * extent_.x});
  }

 private:
  std::span<const Vec2> footprint_;
  double radius_ = 0;
  Vec2 extent_;  ///< the largest magnitudes of the corners' coordinates
  Vec2 core_;
  double core_radius_ = 0;
};

}  // namespace vfnav::route
