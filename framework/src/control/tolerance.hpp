// Whether, and when, a pose is within a goal's tolerance.
#pragma once

#include <optional>

#include "vfnav/motion.hpp"

namespace vfnav::control {

struct PoseError {
  double position = 0;  ///< m
  double heading = 0;   ///< rad, not negative

  bool within(const Tolerance& tolerance) const {
    return position <= tolerance.position && heading <= tolerance.heading;
  }
};

PoseError error_from(const Pose& goal, const Pose& pose);

/// The error `fraction` of the way from `before` to `after`.
PoseError error_between(const Pose& goal, const Pose& before, const Pose& after, double fraction);

/// The fraction of the way from `before` to `after` that is nearest to `point`.
double closest_fraction(Vec2 point, Vec2 before, Vec2 after);

/// The first fraction of the way from `before` to `after` that is within the tolerance, if any.
std::optional<double> first_entry(const Goal& goal, const Pose& before, const Pose& after);

}  // namespace vfnav::control
