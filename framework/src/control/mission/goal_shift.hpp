// A program may send its goal again and again, as it follows a target or a noisy detector. Each new
// plan would begin with a fresh turn, and one that is made in the last turn often needs a loop. So
// a goal that has hardly moved waits, while the vehicle drives on toward the one before.
#pragma once

#include "control/mission/mission_spec.hpp"
#include "control/tolerance.hpp"

namespace vfnav::control {

/// How far the goal has moved, if both missions are one goal and differ in nothing but its pose.
std::optional<PoseError> goal_shift(const MissionSpec& present, const MissionSpec& next);

/// `goal` is the present one, whose plan was made at `planned_from`. `turn_radius` is in m.
bool shift_may_wait(const PoseError& shift, const Goal& goal, Vec2 position, Vec2 planned_from,
                    double turn_radius);

}  // namespace vfnav::control
