// Finds where a recorded track stood still while its position went on drifting.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::paths {

/// The points from `first` up to, and not including, `end`.
struct Standstill {
  std::size_t first = 0;
  std::size_t end = 0;
  /// Their mean, if the path needs it: at a corner, or beyond the first or last moving point.
  std::optional<Vec2> place{};
};

/// A standstill is a tangle of short steps in all directions. Scatter within `grain` m is not one,
/// since averaging removes it. `radius` is the tightest that can be driven, in m.
std::vector<Standstill> find_standstills(const std::vector<Vec2>& points, double grain,
                                         double radius);

}  // namespace vfnav::paths
