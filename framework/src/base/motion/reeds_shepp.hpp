// The shortest drives between two poses for a car that may reverse (Reeds and Shepp, 1990).
#pragma once

#include <array>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// Arcs of the tightest radius and at most one straight, in order.
struct ReedsSheppPath {
  struct Piece {
    double steering = 0;  ///< +1 for full left, -1 for full right and 0 for straight
    double length = 0;    ///< m, negative in reverse; 0 for a piece that is not used
  };

  std::array<Piece, 5> pieces{};

  double length() const;  ///< m, in both gears
};

/// Every path of Reeds and Shepp's families that joins the poses, so the shortest is among them.
/// Each arc takes the shorter way round its circle, in whichever gear that needs. So there are also
/// paths that are never the shortest, but may be the cheapest where cusps or reversing cost extra.
std::vector<ReedsSheppPath> reeds_shepp_paths(const Pose& from, const Pose& to, double radius);

/// In m, for turns of at least `radius`.
double reeds_shepp_length(const Pose& from, const Pose& to, double radius);

}  // namespace vfnav::motion
