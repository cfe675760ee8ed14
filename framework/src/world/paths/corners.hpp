// The path of a vehicle that can turn in place, which keeps its sharp corners.
#pragma once

#include "paths/smooth.hpp"

namespace vfnav::paths {

/// As `smooth`, but each part between two sharp corners is smoothed by itself. A corner is then two
/// points at one station, with different tangents.
Smoothed smooth_between_corners(const std::vector<Vec2>& points, const Smoothing& smoothing);

}  // namespace vfnav::paths
