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

double ObstacleMap::vehicle_distance(const Pose& pose, double enough) const {
  if (!body_.is_disc()) return body_distance(pose, body_.footprint, enough);
  const double at_least = distance(pose.position);
  return std::max(0.0, map_ && at_least < enough ? exact_distance(pose.position) : at_least);
}

std::optional<std::string> ObstacleMap::why_inside(Vec2 position) const {
  if (map_) {
    const std::optional<Cell> cell = map_->cell_at(position);
    if (!cell) return "lies outside the map";
    if (cell == Cell::unknown && !map_->unknown_is_free()) {
      return "lies in the map's unknown space, which is blocked unless map.unknown is 'free'";
    }
  }
  if (exact_distance(position) <= 0) return "lies inside an obstacle";
  return std::nullopt;
}

std::optional<std::string> ObstacleMap::why_blocked(const Pose& pose) const {
  if (body_.is_disc()) return why_blocked_at_any_heading(pose.position);
  if (vehicle_distance(pose, 0) > 0) return std::nullopt;
  return why_inside(pose.position)
      .value_or(fmt::format("puts vehicle.footprint on an obstacle, at a heading of {:.1f} deg",
                            wrap_angle(pose.heading) / degree));
}

std::optional<std::string> ObstacleMap::why_blocked_at_any_heading(Vec2 position) const {
  const double gap = exact_distance(position);
  const double needed = body_.inscribed_radius();
  if (needed < 0 || (gap >= needed && gap > 0)) return std::nullopt;
  return why_inside(position).value_or(fmt::format(
      "is {:.3f} m from an obstacle, and {} {:g} m", gap,
      body_.is_disc() ? "vehicle.clearance is" : "vehicle.footprint needs at least", needed));
}

bool ObstacleMap::joined(Vec2 a, Vec2 b, double radius) const {
  constexpr std::size_t most_kept = 3;
  const std::lock_guard lock(regions_mutex_);
  // Each start that is inside the clearance brings a smaller radius of its own.
  if (regions_.size() >= most_kept && !regions_.contains(radius)) regions_.erase(regions_.begin());
  return regions_.try_emplace(radius, *this, radius).first->second.joined(a, b);
}

}  // namespace vfnav::map
