// A heading for each waypoint that was given none.
#pragma once

#include <vector>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {

/// Sets the heading of each waypoint that is not `stated`: midway between the direction it is come
/// to from and the direction it is left in. The start comes before the first waypoint, unless the
/// mission loops; then the last and the first are neighbours.
void fill_in_headings(MissionSpec& mission, const std::vector<bool>& stated, const Pose& start);

}  // namespace vfnav::control
