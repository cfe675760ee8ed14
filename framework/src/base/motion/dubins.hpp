// The least that any forward drive between two poses can measure (Dubins, 1957).
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// In m, for turns of at least `radius`.
double dubins_length(const Pose& from, const Pose& to, double radius);

}  // namespace vfnav::motion
