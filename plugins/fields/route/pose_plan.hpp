// The way to one pose over open ground, with no loop where the vehicle can do without one.
#pragma once

#include "steering_range.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::route {

/// The usual way, unless harder steering, a shorter final straight or aiming beside `goal` saves a
/// loop. Then it is the way that gives up least for that.
Connection plan_to_pose(const PathPoint& start, const PathPoint& goal, const Tolerance& tolerance,
                        const SteeringRange& range);

}  // namespace vfnav::route
