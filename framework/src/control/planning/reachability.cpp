#include "control/planning/reachability.hpp"

#include <fmt/core.h>

#include "map/swept_clearance.hpp"
#include "vfnav/field.hpp"

namespace vfnav::control {
namespace {

std::string place(std::string_view name, Vec2 position) {
  return fmt::format("{} at ({:.2f}, {:.2f})", name, position.x, position.y);
}

void check_path(const map::ObstacleMap& obstacles, const std::vector<LinePoint>& path) {
  map::SweptClearance sweep(obstacles);
  for (const LinePoint& point : path) {
    sweep.add({point.position, angle_of(point.tangent)});
    if (const std::optional<Vec2>& contact = sweep.contact()) {
      throw Unreachable(fmt::format("{} {}; move the path, or give waypoints for route to plan",
                                    place("mission.path", *contact),
                                    obstacles.why_blocked(*contact).value_or("meets an obstacle")));
    }
  }
}

}  // namespace

void check_reachable(const MissionSpec& mission, const map::ObstacleMap& obstacles, Vec2 start) {
  if (const auto why = obstacles.why_blocked(start)) {
    throw Unreachable(place("the start", start) + " " + *why);
  }
  if (mission.path) check_path(obstacles, *mission.path->points);
  const auto& waypoints = mission.waypoints;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const Vec2 goal = waypoints[index].pose.position;
    std::optional<std::string> why = obstacles.why_blocked(goal);
    if (!why && !obstacles.joined(start, goal)) {
      why = fmt::format(
          "is cut off from the start: no gap on the way is {:g} m wide, which is "
          "twice vehicle.clearance",
          2 * obstacles.clearance());
    }
    if (why) throw Unreachable(place(fmt::format("waypoint {}", index), goal) + " " + *why);
  }
}

}  // namespace vfnav::control
