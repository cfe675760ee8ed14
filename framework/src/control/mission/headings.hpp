// A heading for each waypoint that was given none.
#pragma once

#include <vector>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {

/// The heading halfway between the direction of `entry` and that of `exit`. Each is a unit vector,
/// or zero if there is none. With neither, it is `otherwise`.
double heading_between(Vec2 entry, Vec2 exit, double otherwise);

/// Gives each waypoint that has no heading the one between its two legs. When the mission loops,
/// the last waypoint and the first are neighbours. Otherwise the start comes before the first:
/// `expected_start` stands for it here, and `MissionSpec::goal` puts the real one in its place.
void derive_headings(MissionSpec& mission, const Pose& expected_start);

}  // namespace vfnav::control
