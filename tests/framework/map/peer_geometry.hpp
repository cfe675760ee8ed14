// Distances by Boost.Geometry. Its headers are slow to compile, so they stay in one file.
#pragma once

#include "map/shapes.hpp"

namespace vfnav::test {

/// m from the footprint at `pose` to the nearest of `shapes`; 0 where they overlap.
double peer_distance(const std::vector<Vec2>& footprint, const Pose& pose,
                     const std::vector<map::Shape>& shapes);

}  // namespace vfnav::test
