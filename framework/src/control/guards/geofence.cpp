#include "control/guards/geofence.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfnav::control {
namespace {

/// By the parity of the edges that a ray to the east crosses.
bool polygon_contains(const std::vector<Vec2>& corners, Vec2 point) {
  bool inside = false;
  Vec2 from = corners.back();
  for (const Vec2 to : corners) {
    const bool straddles = (from.y > point.y) != (to.y > point.y);
    if (straddles && (cross(to - from, point - from) > 0) == (to.y > from.y)) inside = !inside;
    from = to;
  }
  return inside;
}

std::string place_text(Vec2 point) { return fmt::format("x {:.2f}, y {:.2f}", point.x, point.y); }

bool zone_contains(const FenceZone& zone, Vec2 point, Vec2 home) {
  return zone.polygon.empty() ? norm(point - zone.centre.value_or(home)) <= zone.radius
                              : polygon_contains(zone.polygon, point);
}

}  // namespace

bool Geofence::allows(Vec2 point, Vec2 home) const {
  return std::ranges::all_of(zones, [&](const FenceZone& zone) {
    return zone_contains(zone, point, home) != zone.keep_out;
  });
}

std::optional<std::string> Geofence::check_mission(const MissionSpec& mission,
                                                   std::optional<Vec2> start, Vec2 home) const {
  if (start && !allows(*start, home))
    return "the vehicle stands outside the geofence, at " + place_text(*start);
  if (mission.path) {
    // Its points are a small part of a turning radius apart.
    for (const LinePoint& point : *mission.path->points) {
      if (allows(point.position, home)) continue;
      return "mission.path leaves the geofence at " + place_text(point.position) +
             "; move the path, or widen the fence";
    }
  }
  for (std::size_t index = 0; index < mission.goals().size(); ++index) {
    if (allows(mission.waypoints[index].pose.position, home)) continue;
    return mission.title_of(index) + " lies outside the geofence";
  }
  return std::nullopt;
}

std::string Geofence::breach_text(Vec2 position, Vec2 home) const {
  const bool entered = std::ranges::any_of(zones, [&](const FenceZone& zone) {
    return zone.keep_out && zone_contains(zone, position, home);
  });
  return fmt::format("the vehicle {} the geofence at {}",
                     entered ? "entered a keep-out zone of" : "left", place_text(position));
}

}  // namespace vfnav::control
