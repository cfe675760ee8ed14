// The peer for routes on maps: OMPL's RRT* (Karaman and Frazzoli, 2011) in Dubins space.
#pragma once

#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::bench {

struct RrtQuery {
  const Obstacles* obstacles = nullptr;
  double clearance = 0;  ///< m
  double radius = 1;     ///< m, of the tightest turn
  Pose start{};
  Pose goal{};
  double seconds = 1;  ///< of its own CPU time, so that a busy machine does not handicap it
  unsigned seed = 1;
};

struct RrtResult {
  double length = unlimited;  ///< m; unlimited if it found no path
  int aborts = 0;
};

/// In a process of its own, since OMPL 1.5 sometimes aborts on an assertion in its Dubins code. It
/// is then tried again with another seed, three times in all.
RrtResult solve_with_rrt_star(RrtQuery query);

}  // namespace vfnav::bench
