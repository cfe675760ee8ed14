// The way to one pose over open ground, with no loop where the vehicle can do without one.
#pragma once

#include "steering_range.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::route {

struct PosePlan {
  Connection way{};
  /// m that could be driven in the time that is lost by slowing down for sharp transitions.
  double slowing = 0;
};

/// The usual way, unless harder steering, a shorter final straight or aiming beside `goal` saves a
/// loop. Then it is the way that costs least in risk and in time.
PosePlan plan_to_pose(const PathPoint& start, const PathPoint& goal, const Tolerance& tolerance,
                      const SteeringRange& range);

}  // namespace vfnav::route
