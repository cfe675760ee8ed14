#include <fmt/core.h>

#include <algorithm>

#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// The straight line is the least that is flown, so the warning may prove needless.
void warn_of_steep_leg(const config::Section& list, const Scenario& scenario) {
  Vec2 position = scenario.start.position;
  double altitude = *scenario.start_altitude;
  const auto& waypoints = scenario.mission.waypoints;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const Waypoint& next = waypoints[index];
    const double change = std::abs(next.altitude.value_or(altitude) - altitude);
    const double time = norm(next.pose.position - position) / scenario.limits.max_speed;
    if (change > time * scenario.max_climb_rate + scenario.mission.altitude_tolerance) {
      return list.warn(
          std::to_string(index),
          fmt::format(
              "the altitude changes by {:g} m on a leg of {:.0f} s, which is faster than "
              "max_climb_rate; the aircraft circles until it reaches the waypoint's altitude",
              change, time));
    }
    position = next.pose.position;
    altitude = next.altitude.value_or(altitude);
  }
}

}  // namespace

void settle_altitudes(const config::Section& list, Scenario& scenario) {
  auto& waypoints = scenario.mission.waypoints;
  const auto first = std::ranges::find_if(
      waypoints, [](const Waypoint& waypoint) { return waypoint.altitude.has_value(); });
  if (first == waypoints.end()) return;
  if (!scenario.platform().has_altitude) {
    list.warn(fmt::format("{}.altitude", first - waypoints.begin()),
              "only an aircraft has an altitude, so it has no effect on this vehicle");
    for (Waypoint& waypoint : waypoints) waypoint.altitude.reset();
    return;
  }
  scenario.mission.has_altitudes = true;
  if (!scenario.start_altitude) scenario.start_altitude = first->altitude;
  warn_of_steep_leg(list, scenario);
}

}  // namespace vfnav::scenario
