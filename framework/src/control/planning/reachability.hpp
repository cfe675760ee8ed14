// What can be said against a mission before moving, whichever field is to drive it.
#pragma once

#include "control/mission/mission_spec.hpp"
#include "map/obstacle_map.hpp"

namespace vfnav::control {

/// Throws Unreachable if the start, a waypoint or the reference path is blocked or cut off. It may
/// allocate and take its time. Without a `start`, it says only what holds from any start.
void check_reachable(const MissionSpec& mission, const map::ObstacleMap& obstacles,
                     const std::optional<Pose>& start);

}  // namespace vfnav::control
