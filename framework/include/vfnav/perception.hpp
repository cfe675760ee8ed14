// What a vehicle is told about its surroundings while it drives.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav {

/// One sweep of a planar lidar, with the conventions of ROS's LaserScan (REP 117).
struct Scan {
  double time = 0;         ///< s: when it was measured
  Pose mount{};            ///< of the lidar, in the vehicle's frame: x forward, y left
  double first_angle = 0;  ///< rad, of the first beam, counter-clockwise from the lidar's x axis
  double angle_step = 0;   ///< rad from each beam to the next; negative for a clockwise sweep
  double min_range = 0;    ///< m
  double max_range = 0;    ///< m
  /// m. Infinity, or `max_range` and more, means that the beam met nothing. Minus infinity means an
  /// obstacle nearer than `min_range`. NaN, and any other value under `min_range`, tell nothing.
  std::span<const float> ranges{};
};

/// A map in memory, with the conventions of ROS's OccupancyGrid.
struct OccupancyGrid {
  double resolution = 0;  ///< m: the side of a cell
  Pose origin{};          ///< the outer corner of the first cell, and the direction of the rows
  int width = 0;          ///< cells in a row
  int height = 0;         ///< rows
  /// Row by row: the chance that the cell is occupied, from 0 to 100, or -1 where it is unknown.
  std::vector<std::int8_t> cells{};
};

}  // namespace vfnav
