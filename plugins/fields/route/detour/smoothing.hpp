// Turns the search's many small moves into a few long turns and straights.
#pragma once

#include "chain.hpp"

namespace vfnav::route {

struct Smoothing {
  DriveState start{};
  DriveState end{};
  GearCosts costs{};
  std::span<const PlanSettings> steerings{};  ///< from the usual to the hardest
};

/// A manoeuvre with the chain's ends that costs no more. Each new edge uses one of the steerings,
/// and is checked like any other, so nothing is smoothed into a wall.
Manoeuvre smooth(Chain chain, const FreeSpace& space, const Smoothing& smoothing);

}  // namespace vfnav::route
