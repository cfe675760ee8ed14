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

/// Takes the latitude and the longitude out of `waypoint`.
geo::LatLon take_place(config::Node& waypoint) {
  geo::LatLon place;
  for (const Parameter& key : origin_keys(place)) {
    const config::Node* value = waypoint.find(key.name);
    if (value == nullptr) {
      throw InputError(waypoint.where, fmt::format("this point has no {}; add it", key.name));
    }
    config::read_value(*value, key);
    std::erase_if(waypoint.children, [&](const auto& entry) { return entry.key == key.name; });
  }
  for (const char* key : {"x", "y"}) {
    if (waypoint.find(key) == nullptr) continue;
    throw InputError(waypoint.locate(key), "give a point x and y, or latitude and longitude");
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
    if (is_geographic(waypoint)) project_point(waypoint, scenario);
  }
}

std::optional<double> number_in(const config::Node* value) {
  const auto quantity = value != nullptr ? text::parse_quantity(value->text) : std::nullopt;
  return quantity ? std::optional(quantity->value) : std::nullopt;
}

/// A ground vehicle still stops at the last waypoint, and wherever it is to pause. A waypoint's own
/// `max_speed` comes first, as far as the vehicle can go that slowly.
void pass_through(config::Node& list, const config::Node& speed, const Scenario& scenario) {
  for (config::Node& waypoint : list.children) {
    const bool stops = (scenario.platform().on_wheels && &waypoint == &list.children.back()) ||
                       number_in(waypoint.find("pause")) > 0;
    if (!waypoint.is_map() || stops || waypoint.find("speed") != nullptr) continue;
    const std::optional<double> limit = number_in(waypoint.find("max_speed"));
    const bool slower = limit >= scenario.limits.min_speed && limit < number_in(&speed);
    config::Node value = slower ? *waypoint.find("max_speed") : speed;
    waypoint.ensure("speed").assign(std::move(value));
  }
}

waypoints::Request request_for(const WaypointSource& source, const Scenario& scenario) {
  constexpr double usual_share = 0.8;  // for a field that does not say how tight its lines may be
  return {.file = source.file,
          .has_altitude = scenario.platform().has_altitude,
          .home_elevation =
              source.home_elevation ? source.home_elevation : scenario.mission.home_elevation,
          .limits = scenario.limits,
          .curvature_share = scenario.make_field()->traits().line_share.value_or(usual_share),
          .max_climb_rate = scenario.max_climb_rate,
          .speed = source.speed,
          .loops = scenario.mission.loops};
}

void take_fence(const waypoints::WaypointFile& file, Scenario& scenario) {
  for (const waypoints::FileZone& zone : file.fence) {
    try {
      add_fence_zone({zone.shape, "geoFence", scenario.warnings}, zone.keep_out, scenario);
    } catch (const InputError& error) {
      refuse_on_hardware(zone.shape.where,
                         fmt::format("vfnav cannot enforce this zone: {}", error.what()), scenario);
    }
  }
}

config::Node read_waypoint_file(const config::Section& mission, const config::Section& section,
                                Scenario& scenario) {
  WaypointSource source;
  section.read(waypoint_source_keys(source));
  waypoints::WaypointFile file = waypoints::parse(
      text::read_text(source.file, waypoints::max_file_size), request_for(source, scenario));
  std::ranges::move(file.warnings, std::back_inserter(scenario.warnings));
  for (const auto& [where, message] : file.hardware_problems) {
    refuse_on_hardware(where, message, scenario);
  }
  if (!scenario.origin) scenario.origin = file.home;
  if (file.home_elevation) scenario.mission.home_elevation = file.home_elevation;
  if (file.repeat) {
    if (mission.has("loop_from")) {
      mission.refuse("loop_from", "the file itself says where its laps begin; remove loop_from");
    }
    scenario.mission.loop_from = file.repeat->loop_from;
    scenario.mission.loops = file.repeat->loops;
  }
  if (source.speed) pass_through(file.list, *section.node().find("speed"), scenario);
  project_waypoints(file.list, scenario);
  take_fence(file, scenario);
  return std::move(file.list);
}

}  // namespace

bool is_geographic(const config::Node& point) {
  return point.find("latitude") != nullptr || point.find("longitude") != nullptr;
}

void project_point(config::Node& point, Scenario& scenario) {
  const Vec2 position = project(take_place(point), point.where, scenario);
  point.ensure("x").assign(config::Node::scalar(text::exact(position.x), point.where));
  point.ensure("y").assign(config::Node::scalar(text::exact(position.y), point.where));
}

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

config::Node list_waypoints(const config::Section& mission, const config::Section& written,
                            Scenario& scenario) {
  // A map with other keys is more likely one waypoint whose dash was forgotten.
  const bool from_file = written.node().is_map() && !written.has("x") && !written.has("latitude");
  if (from_file) return read_waypoint_file(mission, written, scenario);
  if (written.node().children.size() > waypoints::max_waypoints) {
    written.refuse("", fmt::format("there are more than the limit of {} waypoints; split the "
                                   "mission, or follow its points as mission.path",
                                   waypoints::max_waypoints));
  }
  config::Node list = written.node();
  if (list.is_list()) project_waypoints(list, scenario);
  return list;
}

}  // namespace vfnav::scenario
