// The scenario's `lidar:` block.
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::scenario {

struct Lidar {
  double range = 10;                    ///< m
  double field_of_view = 270 * degree;  ///< rad, centred on the mount's heading
  int beams = 720;
  double rate = 10;  ///< Hz
  Pose mount{};      ///< in the vehicle's frame: x forward, y left

  double resolution = 0.05;     ///< m: the side of a cell of the obstacle layer
  double obstacle_speed = 1.5;  ///< m/s at which anything that is seen to move might approach
};

}  // namespace vfnav::scenario
