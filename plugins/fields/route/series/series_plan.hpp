// One smooth path through a series of goals, up to the first stop. docs/reference/route.md gives
// the method.
#pragma once

#include <vector>

#include "../detour/detour.hpp"
#include "../gears/segmented_path.hpp"

namespace vfnav::route {

struct SeriesPlan {
  SegmentedPath path;  ///< with the goals' speed limits
  /// m along it at which each goal but its last is passed.
  std::vector<double> stations{};
};

/// `start` is the vehicle's. Throws Unreachable.
SeriesPlan plan_series(const Leg& leg, const Outset& start, const SteeringRange& range,
                       const DetourSettings& detour);

}  // namespace vfnav::route
