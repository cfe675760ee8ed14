// Where a plan leads, as a row of poses.
#pragma once

#include <cstdint>
#include <vector>

#include "vfnav/field.hpp"

namespace vfnav::control {

struct PlannedPath {
  struct Point {
    Pose pose{};                ///< of the body
    Gear gear = Gear::forward;  ///< in which the point is reached
    double station = 0;         ///< m from the start
  };

  std::int64_t serial = 0;  ///< it rises with each plan
  std::vector<Point> points{};
};

/// Follows `field`, which has been planned for `leg`, in steps of at most `step` m. A field that
/// has no path gives its curve from the leg's start. No part of a turn in place moves a point at
/// `radius` m from the pose by more than a step.
std::vector<PlannedPath::Point> trace_plan(const Field& field, const Leg& leg, double step,
                                           double radius);

}  // namespace vfnav::control
