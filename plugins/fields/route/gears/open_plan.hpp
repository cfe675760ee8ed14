// The cheapest manoeuvre to a target on open ground.
#pragma once

#include "../steering_range.hpp"
#include "manoeuvre.hpp"

namespace vfnav::route {

/// Where a manoeuvre must lead.
struct Target {
  PathPoint point{};
  bool stop = false;  ///< in any gear; otherwise the vehicle drives on forward from there
  /// A little of it may be used to save a loop or a cusp. With a heading of π, any heading will do.
  Tolerance tolerance{0, 0};
  /// m before it in which a vehicle that can change gear must already drive forward.
  double run_up = 0;
};

/// One way to finish at a target.
struct Ending {
  DriveState entry{};
  Manoeuvre straight{};  ///< from `entry` to the target, on which the steering settles
  double penalty = 0;    ///< m, for a straight that is shorter than wanted
};

/// With straights from `wanted` down to `least` m long. A vehicle with one gear gets only the
/// first.
std::vector<Ending> list_endings(const Target& target, const GearCosts& costs, double wanted,
                                 double least);

struct OpenPlan {
  Manoeuvre steps{};
  double cost = unlimited;  ///< m
};

/// A vehicle with one gear gets the way of `plan_to_pose`, and its target needs a heading.
OpenPlan plan_on_open_ground(const DriveState& start, const Target& target,
                             const SteeringRange& range, const GearCosts& costs);

}  // namespace vfnav::route
