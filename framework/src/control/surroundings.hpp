// What the controller knows beforehand of the obstacles, and how it learns of more.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::map {
class ObstacleLayer;
class ObstacleMap;
class Snapshot;
}  // namespace vfnav::map

namespace vfnav::control {

struct LidarSettings {
  double range = 10;            ///< m
  double resolution = 0.05;     ///< m: the side of a cell of the obstacle layer
  double obstacle_speed = 1.5;  ///< m/s at which anything that is seen to move might approach
};

struct Surroundings {
  std::shared_ptr<const map::ObstacleMap> mapped{};  ///< null without a map or shapes
  double clearance = 0;                              ///< m, as in Context
  std::vector<Vec2> footprint{};                     ///< likewise
  std::optional<LidarSettings> lidar{};
  bool takes_maps = false;
  /// The obstacle guard is on. Without it, a simulation shows collisions instead of preventing
  /// them.
  bool guarded = true;
  double blocked_timeout = 30;  ///< s of waiting for a way to clear

  bool is_live() const { return lidar || takes_maps; }
};

}  // namespace vfnav::control
