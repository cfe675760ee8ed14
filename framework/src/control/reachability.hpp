// What can be said against a mission before moving, whichever field is to drive it.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::control {

/// Throws Unreachable if the start, a waypoint or the given path is blocked or cut off. It may
/// allocate and take its time.
void check_reachable(const scenario::Setup& setup, Vec2 start);

}  // namespace vfnav::control
