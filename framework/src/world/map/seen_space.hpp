// All that the lidar has shown, as of one scan.
#pragma once

#include "map/known_space.hpp"
#include "map/surface_points.hpp"

namespace vfnav::map {

struct SeenSpace {
  KnownSpace known;
  SurfacePoints surfaces;
  std::vector<Vec2> moving{};
  std::optional<double> scan_time{};  ///< s
};

}  // namespace vfnav::map
