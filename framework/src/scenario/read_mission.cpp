#include <fmt/core.h>

#include "control/mission/headings.hpp"
#include "scenario/duration.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

constexpr std::string_view waypoints_example = "[{x: 10, y: 5, heading: 90 deg}]";

Waypoint read_waypoint(const config::Section& section, const Limits& limits) {
  Waypoint waypoint{.has_heading = section.has("heading"), .speed = limits.min_speed};
  section.read(waypoint_keys(waypoint));
  constexpr std::size_t longest_name = 80;
  const auto is_control = [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; };
  if (waypoint.name.size() > longest_name || std::ranges::any_of(waypoint.name, is_control)) {
    section.refuse("name", fmt::format("a waypoint's name is one line of at most {} bytes; "
                                       "shorten it",
                                       longest_name));
  }
  check_speed(section, waypoint.speed, limits);
  if (waypoint.max_speed && *waypoint.max_speed < waypoint.speed) {
    section.refuse(
        "max_speed",
        fmt::format(
            "max_speed {:g} is below the {:g} m/s at which this waypoint is passed; raise it{}",
            *waypoint.max_speed, waypoint.speed,
            waypoint.speed > limits.min_speed ? ", or lower the waypoint's speed" : ""));
  }
  if (waypoint.pause > 0 && waypoint.speed > 0) {
    section.refuse(
        "pause",
        fmt::format("a waypoint passed at {:g} m/s cannot have a pause; remove it{}",
                    waypoint.speed, limits.min_speed > 0 ? "" : ", or stop there with speed 0"));
  }
  return waypoint;
}

/// A limit that the scenario itself states must hold. A file is often made for other vehicles too.
void keep_out_of_dead_band(const config::Section& list, bool from_file, Scenario& scenario) {
  SlowSpeeds slow_speeds(scenario);
  for (std::size_t index = 0; index < scenario.mission.waypoints.size(); ++index) {
    const config::Section item = list.optional(std::to_string(index));
    Waypoint& waypoint = scenario.mission.waypoints[index];
    if (waypoint.max_speed && from_file) {
      slow_speeds.raise(*waypoint.max_speed, item.node().locate("max_speed"));
    } else if (waypoint.max_speed) {
      check_above_dead_band(item, "max_speed", *waypoint.max_speed, scenario.response.dead_band,
                            scenario);
    }
    slow_speeds.raise(waypoint.speed, item.node().locate("speed"));
    if (waypoint.max_speed) waypoint.speed = std::min(waypoint.speed, *waypoint.max_speed);
  }
}

}  // namespace

void check_speed(const config::Section& section, double speed, const Limits& limits,
                 std::string_view key) {
  if (speed >= limits.min_speed && speed <= limits.max_speed) return;
  section.refuse(key, fmt::format("speed {:g} is outside the vehicle's limits; choose one from "
                                  "{:g} to {:g} m/s",
                                  speed, limits.min_speed, limits.max_speed));
}

void read_mission(const config::Section& mission, const Law& law, Scenario& scenario) {
  scenario.mission.tolerance = scenario.platform().default_tolerance;
  scenario.mission.position_tolerance_stated = mission.has("tolerance.position");
  scenario.mission.heading_tolerance_stated = mission.has("tolerance.heading");
  mission.read(mission_keys(scenario.mission),
               {"waypoints", "path", "geofence", "blocked_timeout"});
  scenario.mission.stops_count_at_rest = scenario.mission.arrival == "rest";
  // The paper's baselines close in over many laps.
  if (!scenario.mission.stops_count_at_rest && !mission.has("approaches")) {
    scenario.mission.approaches = 0;
  }
  if (mission.has("path")) {
    if (mission.has("waypoints")) mission.refuse("path", "give waypoints or a path, not both");
    if (scenario.mission.loop_from > 0) {
      mission.refuse("loop_from", "loop_from names a waypoint, and a path has none; remove it");
    }
    read_path(mission.child("path"), law, scenario);
  }
  if (scenario.mission.duration) read_duration(mission, law, scenario);
  if (scenario.mission.path || scenario.mission.duration)
    return read_mission_geofence(mission, scenario);
  if (scenario.takes_goals && !mission.has("waypoints")) {
    if (scenario.mission.loops > 1 || scenario.mission.loop_from > 0) {
      mission.refuse(scenario.mission.loops > 1 ? "loops" : "loop_from",
                     "there are no waypoints to repeat; add them, or remove this key");
    }
  } else {
    read_waypoints(mission, law, scenario);
  }
  read_mission_geofence(mission, scenario);
}

void read_waypoints(const config::Section& mission, const Law& law, Scenario& scenario) {
  const config::Node listed =
      list_waypoints(mission, mission.child("waypoints", waypoints_example), scenario);
  const config::Section list(listed, "mission.waypoints", scenario.warnings);
  if (!list.node().is_list() || list.node().children.empty()) {
    list.refuse("", fmt::format("waypoints must list at least one, such as {}", waypoints_example));
  }
  for (std::size_t index = 0; index < list.node().children.size(); ++index) {
    const config::Section item = list.optional(std::to_string(index));
    scenario.mission.waypoints.push_back(read_waypoint(item, scenario.limits));
  }
  keep_out_of_dead_band(list, mission.has("waypoints.file"), scenario);
  if (scenario.mission.loop_from >= std::ssize(scenario.mission.waypoints)) {
    mission.refuse("loop_from",
                   fmt::format("there is no waypoint {}; choose one from 0 to {}",
                               scenario.mission.loop_from, scenario.mission.waypoints.size() - 1));
  }
  control::derive_headings(scenario.mission, scenario.start);
  for (std::int64_t index = 0; index < std::ssize(scenario.mission.waypoints); ++index) {
    scenario.law.vet(list.node().children[index], [&] {
      law.check_goal(scenario.mission.goal(index, scenario.start), scenario.limits);
    });
  }
  settle_altitudes(list, scenario);
}

}  // namespace vfnav::scenario
