#include "control/reachability.hpp"

#include <fmt/core.h>

#include "map/site.hpp"
#include "metrics/clearance_watch.hpp"

namespace vfnav::control {
namespace {

std::string place(std::string_view name, Vec2 position) {
  return fmt::format("{} at ({:.2f}, {:.2f})", name, position.x, position.y);
}

void check_line(const map::Site& site, const std::vector<LinePoint>& line) {
  metrics::ClearanceWatch watch(site);
  for (const LinePoint& point : line) {
    watch.add({point.position, angle_of(point.tangent)});
    if (const std::optional<Vec2>& contact = watch.contact()) {
      throw Unreachable(fmt::format("{} {}; move the line, or give waypoints for route to plan",
                                    place("mission.path", *contact),
                                    site.why_blocked(*contact).value_or("meets an obstacle")));
    }
  }
}

}  // namespace

void check_reachable(const scenario::Setup& setup, Vec2 start) {
  if (!setup.site) return;
  const map::Site& site = *setup.site;
  if (const auto why = site.why_blocked(start)) {
    throw Unreachable(place("the start", start) + " " + *why);
  }
  if (setup.mission.path) check_line(site, *setup.mission.path->points);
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
