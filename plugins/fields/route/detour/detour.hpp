// A way around obstacles, in the gears that the vehicle has. The same inputs give the same way.
#pragma once

#include "../gears/open_plan.hpp"
#include "free_space.hpp"

namespace vfnav::route {

struct DetourSettings {
  FreeSpace::Settings space{};
  /// What the steering may be asked, and the least straight into the goal, where no way fits
  /// `space.usual`.
  PlanSettings hardest{};
  double least_margin = 0;  ///< m, where no way fits `space.margin`
  GearCosts costs{};
  /// The margin also shrinks where that saves a long detour. Among live obstacles, such a detour
  /// mostly leads through space that is not yet seen, and turns out to be blocked.
  bool narrows_to_save_detour = false;
};

/// A failure that another heading at either end is unlikely to mend.
class NoWayThrough : public Unreachable {
 public:
  using Unreachable::Unreachable;
};

/// `open` itself if it stays well clear of any obstacles, or else a manoeuvre to `target` that
/// does. Throws Unreachable, with the reason.
Manoeuvre avoid_obstacles(const DriveState& start, Manoeuvre open, const Target& target,
                          const DetourSettings& settings);

}  // namespace vfnav::route
