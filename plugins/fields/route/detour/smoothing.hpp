// Turns the search's many small moves into a few long turns and straights.
#pragma once

#include "free_space.hpp"

namespace vfnav::route {

/// A chain with the same ends that costs no more. Each new edge uses one of `steerings`, which run
/// from the usual to the hardest, and is checked like any other, so nothing is smoothed into a
/// wall.
Chain smooth(Chain chain, const PathPoint& end, const FreeSpace& space,
             std::span<const PlanSettings> steerings);

}  // namespace vfnav::route
