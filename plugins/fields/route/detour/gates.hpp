// A search's moves are coarse, so they find a door that is little wider than the body only by luck.
// A gate is a straight run through the middle of such a place, which the search can aim at.
#pragma once

#include "heuristic.hpp"

namespace vfnav::route {

struct Gate {
  PathPoint entry{};
  Step run{};  ///< forward and straight, and known to be free
};

/// Through the narrow places on the heuristic's way from `from`, in order. A place that no straight
/// run passes has no gate.
std::vector<Gate> find_gates(const FreeSpace& space, Heuristic& heuristic, Vec2 from);

}  // namespace vfnav::route
