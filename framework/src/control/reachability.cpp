#include "control/reachability.hpp"

#include <fmt/core.h>

#include "map/site.hpp"

namespace vfnav::control {
namespace {

std::string place(std::string_view name, Vec2 position) {
  return fmt::format("{} at ({:.2f}, {:.2f})", name, position.x, position.y);
}

}  // namespace

void check_reachable(const scenario::Setup& setup, Vec2 start) {
  if (!setup.site) return;
  const map::Site& site = *setup.site;
  if (const auto why = site.why_blocked(start)) {
    throw Unreachable(place("the start", start) + " " + *why);
  }
  const auto& waypoints = setup.mission.waypoints;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const Vec2 goal = waypoints[index].pose.position;
    std::optional<std::string> why = site.why_blocked(goal);
    if (!why && !site.joined(start, goal)) {
      why = fmt::format(
          "is cut off from the start: no gap on the way is {:g} m wide, which is "
          "twice vehicle.clearance",
          2 * site.clearance());
    }
    if (why) throw Unreachable(place(fmt::format("waypoint {}", index), goal) + " " + *why);
  }
}

}  // namespace vfnav::control
