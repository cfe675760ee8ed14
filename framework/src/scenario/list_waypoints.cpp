// Brings every way of giving waypoints to the one that a resolved scenario has: a list in x and y.
#include <fmt/core.h>

#include <algorithm>

#include "config/values.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "text/numbers.hpp"
#include "waypoints/waypoint_file.hpp"

namespace vfnav::scenario {
namespace {

bool is_geographic(const config::Node& waypoint) {
  return waypoint.find("latitude") != nullptr || waypoint.find("longitude") != nullptr;
}

/// Takes the latitude and the longitude out of `waypoint`.
geo::LatLon take_place(config::Node& waypoint) {
  geo::LatLon place;
  for (const Parameter& key : origin_keys(place)) {
    const config::Node* value = waypoint.find(key.name);
    if (value == nullptr) {
      throw InputError(waypoint.where, fmt::format("this waypoint has no {}; add it", key.name));
    }
    config::read_value(*value, key);
    std::erase_if(waypoint.children, [&](const auto& entry) { return entry.key == key.name; });
  }
  for (const char* key : {"x", "y"}) {
    if (waypoint.find(key) == nullptr) continue;
    throw InputError(waypoint.locate(key), "give a waypoint x and y, or latitude and longitude");
  }
  return place;
}

/// Without an origin, the first waypoint becomes it.
void project_waypoints(config::Node& list, Scenario& scenario) {
  const auto& items = list.children;
  if (std::ranges::none_of(items, is_geographic)) return;
  if (const auto local = std::ranges::find_if_not(items, is_geographic);
      local != items.end() && !scenario.origin) {
    throw InputError(local->where,
                     "this waypoint has no latitude and longitude as others do; add them, or add "
                     "'origin: {latitude: ..., longitude: ...}' for x and y to count from");
  }
  for (config::Node& waypoint : list.children) {
    if (!is_geographic(waypoint)) continue;
    const Vec2 position = project(take_place(waypoint), waypoint.where, scenario);
    waypoint.ensure("x").assign(config::Node::scalar(text::exact(position.x), waypoint.where));
    waypoint.ensure("y").assign(config::Node::scalar(text::exact(position.y), waypoint.where));
  }
}

/// A ground vehicle still stops at the last waypoint, and wherever it is to pause.
void pass_through(config::Node& list, const config::Node& speed, bool can_stop) {
  for (config::Node& waypoint : list.children) {
    const config::Node* pause = waypoint.find("pause");
    const bool stops = (can_stop && &waypoint == &list.children.back()) ||
                       (pause != nullptr && text::parse_number(pause->text) != 0.0);
    if (waypoint.is_map() && !stops && waypoint.find("speed") == nullptr) {
      waypoint.children.push_back(speed);
    }
  }
}

config::Node read_waypoint_file(const config::Section& section, Scenario& scenario) {
  WaypointSource source;
  section.read(waypoint_source_keys(source));
  waypoints::WaypointFile file =
      waypoints::parse(text::read_text(source.file, waypoints::max_file_size),
                       {.file = source.file,
                        .has_altitude = scenario.platform().has_altitude,
                        .home_elevation = source.home_elevation ? source.home_elevation
                                                                : scenario.mission.home_elevation});
  std::ranges::move(file.warnings, std::back_inserter(scenario.warnings));
  if (!scenario.origin) scenario.origin = file.home;
  if (file.home_elevation) scenario.mission.home_elevation = file.home_elevation;
  if (source.speed)
    pass_through(file.list, *section.node().find("speed"), scenario.platform().on_wheels);
  return std::move(file.list);
}

}  // namespace

Vec2 project(geo::LatLon place, const Location& where, Scenario& scenario) {
  if (!scenario.origin) scenario.origin = place;
  const geo::LocalFrame frame(*scenario.origin);
  if (const double range = frame.range_to(place); range > geo::max_range) {
    throw InputError(where, fmt::format("this point is {:.0f} km from the origin, and the limit is "
                                        "{:g} km; check the order and the signs of latitude and "
                                        "longitude",
                                        range / 1000, geo::max_range / 1000));
  }
  return frame.to_local(place);
}

config::Node list_waypoints(const config::Section& written, Scenario& scenario) {
  // A map with other keys is more likely one waypoint whose dash was forgotten.
  const bool from_file = written.node().is_map() && !written.has("x") && !written.has("latitude");
  config::Node list = from_file ? read_waypoint_file(written, scenario) : written.node();
  if (list.is_list()) project_waypoints(list, scenario);
  return list;
}

}  // namespace vfnav::scenario
