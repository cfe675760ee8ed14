// The least that any forward drive between two poses can measure (Dubins, 1957).
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// Turn, straight, turn, or else three turns. Angles are in rad, left positive.
struct DubinsPath {
  double length = 0;  ///< m
  double first_turn = 0;
  double middle_turn = 0;  ///< 0 where there is a straight
  double last_turn = 0;
};

/// The shortest, for turns of at least `radius`.
DubinsPath dubins_path(const Pose& from, const Pose& to, double radius);

/// In m, for turns of at least `radius`.
double dubins_length(const Pose& from, const Pose& to, double radius);

}  // namespace vfnav::motion
