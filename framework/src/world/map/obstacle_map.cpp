#include "map/obstacle_map.hpp"

#include <fmt/core.h>

namespace vfnav::map {

bool ObstacleMap::nearer_than(Vec2 position, double limit) const {
  const double at_least = distance(position);
  if (at_least >= limit) return false;
  return !map_ || at_least + map_->occupancy().resolution < limit ||
         exact_distance(position) < limit;
}

std::optional<std::string> ObstacleMap::why_blocked(Vec2 position) const {
  const double gap = exact_distance(position);
  if (gap >= clearance_) return std::nullopt;
  if (map_) {
    const std::optional<Cell> cell = map_->cell_at(position);
    if (!cell) return "lies outside the map";
    if (cell == Cell::unknown && !map_->unknown_is_free()) {
      return "lies in the map's unknown space, which is blocked unless map.unknown is 'free'";
    }
  }
  if (gap <= 0) return "lies inside an obstacle";
  return fmt::format("is {:.3f} m from an obstacle, and vehicle.clearance is {:g} m", gap,
                     clearance_);
}

bool ObstacleMap::joined(Vec2 a, Vec2 b) const {
  std::call_once(regions_found_, [&] { regions_.emplace(*this); });
  return regions_->joined(a, b);
}

}  // namespace vfnav::map
