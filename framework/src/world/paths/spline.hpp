// The chain of clothoids through close points.
#pragma once

#include <vector>

#include "paths/chain.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::paths {

/// Gives each node the tangent and the curvature with which clothoids between neighbours meet
/// smoothly. They are right to the third order in the turn from one node to the next.
std::vector<LinePoint> clothoid_spline(const Chain& chain, bool closed);

/// The index of the first point that bends more than `curvature`, or else the count of points.
std::size_t first_too_sharp(const std::vector<LinePoint>& points, double curvature);

}  // namespace vfnav::paths
