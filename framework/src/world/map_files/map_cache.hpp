// A study loads its scenario for every trial, on several threads. So these functions keep their
// last few results, and make each only once.
#pragma once

#include <filesystem>

#include "map/obstacle_map.hpp"

namespace vfnav::map {

/// Reads the map again if either of its files has changed. Throws InputError.
std::shared_ptr<const DistanceField> shared_map(const std::filesystem::path& file,
                                                bool unknown_is_free);

std::shared_ptr<const ObstacleMap> shared_obstacle_map(std::shared_ptr<const DistanceField> map,
                                                       std::vector<Shape> shapes, Body body);

}  // namespace vfnav::map
