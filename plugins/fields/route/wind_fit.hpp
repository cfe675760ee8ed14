// Moves a reference path sideways, as little as it can, until an aircraft can fly it in the wind.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "clothoid.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::route {

/// The curvature over the ground that a path may have, which is least on the downwind course.
struct WindBound {
  double calm_curvature = 1;  ///< 1/m
  double airspeed = 1;        ///< m/s
  Vec2 wind{};

  /// `course` is a unit vector.
  double on_course(Vec2 course) const;
};

/// The result has one point for each of `points`, with stations of its own. It begins along
/// `start`, which is near the first point, and ends as `points` do. There is none if `points` are
/// within the bound as they are, or if moving them does not help.
std::optional<std::vector<LinePoint>> fit_to_wind(std::span<const LinePoint> points,
                                                  const PathPoint& start, const WindBound& bound);

}  // namespace vfnav::route
