// A forward way around obstacles, with continuous curvature. The same inputs give the same way.
#pragma once

#include "free_space.hpp"

namespace vfnav::route {

struct DetourSettings {
  FreeSpace::Settings space{};
  /// What the steering may be asked, and the least straight into the goal, where no way fits
  /// `space.usual`.
  PlanSettings hardest{};
};

/// `open` itself if it stays well clear of any obstacles, or else a path with the same ends that
/// does. Throws Unreachable, with the reason.
Path avoid_obstacles(Path open, const DetourSettings& settings);

}  // namespace vfnav::route
