#include "map/obstacle_map.hpp"

#include <fmt/core.h>

namespace vfnav::map {

double ObstacleMap::body_distance(const Pose& pose, std::span<const Vec2> footprint,
                                  double enough) const {
  if (footprint.empty()) return distance(pose.position);
  if (!std::isfinite(pose.position.x + pose.position.y + pose.heading)) return 0;
  constexpr double above_zero = 1e-9;  // m, so that a body that is clear never seems to touch
  enough = std::max(enough, above_zero);
  const PlacedBody body(pose.position, unit_vector(pose.heading), footprint);
  return shapes_.distance(body, map_ ? map_->body_distance(body, enough) : enough);
}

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
