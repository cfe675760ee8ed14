// From the speeds of a path's given points to a limit on each link of the smoothed path.
#pragma once

#include <cstddef>
#include <vector>

#include "vfnav/motion.hpp"

namespace vfnav::paths {

/// A speed that holds from one place of the path to the next mark. Marks come in driving order.
struct SpeedMark {
  double station = 0;     ///< m along the smoothed path
  double speed = 0;       ///< m/s, above 0
  std::size_t point = 0;  ///< the given point that has it
};

/// A recording passes through speeds near 0 at each start and stop, and the vehicle would crawl
/// through a whole link at the lowest of them. This raises them, and leaves a stretch that is
/// meant to be so slow.
void raise_creeping(std::vector<SpeedMark>& marks);

/// Sets each point's `max_speed` to the lowest speed that applies anywhere on its link. A lower
/// speed begins a little before its mark. `radius` is the path's tightest, in m, and
/// `settling_time` is how long the vehicle takes to settle at a new speed, in s.
void limit_speeds(std::vector<LinePoint>& points, const std::vector<SpeedMark>& marks, bool closed,
                  double radius, double settling_time);

}  // namespace vfnav::paths
