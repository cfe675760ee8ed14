// The peers for routes among obstacles: OMPL's RRT* (Karaman and Frazzoli, 2011) and BIT* (Gammell,
// Srinivasa and Barfoot, 2015), in Dubins or Reeds-Shepp space.
#pragma once

#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::bench {

enum class Peer { rrt_star, bit_star };

struct RrtQuery {
  Peer peer = Peer::rrt_star;
  const Obstacles* obstacles = nullptr;
  double clearance = 0;               ///< m
  std::span<const Vec2> footprint{};  ///< in place of the disc, unless it is empty
  Box bounds{};                       ///< of the pose
  bool reverses = false;
  double radius = 1;  ///< m, of the tightest turn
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
RrtResult solve_with_ompl(RrtQuery query);

}  // namespace vfnav::bench
