// `mission.geofence`: circles and polygons to stay in, or out of.
#include <fmt/core.h>

#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// Of all zones together, a circle counting as one. It bounds the time of the check in each tick.
constexpr std::size_t max_zone_corners = 10'000;

constexpr std::string_view zone_examples =
    "{circle: {x: 0, y: 0, radius: 50}} or {polygon: [[0, 0], [30, 0], [0, 30]]}";

/// Reads `keys`, which have x and y, though the point is [x, y] or has a latitude and a longitude.
void read_zone_point(const config::Section& section, const Parameters& keys, Scenario& scenario) {
  config::Node point = section.node();
  if (point.is_list() && point.children.size() == 2) {
    point.kind = config::Node::Kind::map;
    point.children[0].key = "x";
    point.children[1].key = "y";
  }
  if (is_geographic(point)) {
    if (!scenario.origin) {
      section.refuse("",
                     "the mission is in x and y, so nothing says where this point lies; add "
                     "'origin: {latitude: ..., longitude: ...}'");
    }
    project_point(point, scenario);
  }
  config::Section(point, section.path(), scenario.warnings).read(keys);
}

}  // namespace

void add_fence_zone(const config::Section& shape, bool keep_out, Scenario& scenario) {
  if (!shape.node().is_map() || shape.has("circle") == shape.has("polygon")) {
    shape.refuse("", fmt::format("a zone is one circle or one polygon, such as {}", zone_examples));
  }
  shape.read({}, {"circle", "polygon"});
  std::vector<control::FenceZone>& zones = scenario.mission.geofence.zones;
  const config::Section corners = shape.optional("polygon");
  const std::size_t count = corners.node().children.size();
  std::size_t total = std::max<std::size_t>(count, 1);
  for (const auto& other : zones) total += std::max<std::size_t>(other.polygon.size(), 1);
  if (total > max_zone_corners) {
    shape.refuse(
        "",
        fmt::format("the zones exceed the limit of {} corners and circles; draw them more simply",
                    max_zone_corners));
  }

  control::FenceZone zone{.keep_out = keep_out};
  if (shape.has("circle")) {
    read_zone_point(shape.optional("circle"), circle_keys(zone.centre.emplace(), zone.radius),
                    scenario);
    if (zone.radius == 0) shape.refuse("circle.radius", "this circle is empty; give it a radius");
  } else if (!corners.node().is_list() || count < 3) {
    corners.refuse("", "this polygon encloses nothing; list at least three corners");
  }
  for (std::size_t index = 0; index < count; ++index) {
    read_zone_point(corners.optional(std::to_string(index)),
                    position_keys(zone.polygon.emplace_back()), scenario);
  }
  zones.push_back(std::move(zone));
}

void read_mission_geofence(const config::Section& mission, Scenario& scenario) {
  if (!mission.has("geofence")) return;
  const config::Section fence = mission.optional("geofence");
  fence.read({}, {"keep_in", "keep_out"});
  if (!fence.has("keep_in") && !fence.has("keep_out")) {
    fence.refuse("", "this geofence has no zones; list some under keep_in or keep_out");
  }
  for (const config::Node& list : fence.node().children) {
    if (!list.is_list() || list.children.empty()) {
      fence.refuse(list.key, fmt::format("{} must list zones, each {}", list.key, zone_examples));
    }
    for (std::size_t index = 0; index < list.children.size(); ++index) {
      add_fence_zone(fence.optional(fmt::format("{}.{}", list.key, index)), list.key == "keep_out",
                     scenario);
    }
  }
}

void describe_geofence(control::Geofence& fence, config::Node& mission) {
  const auto append = [](config::Node& list) -> config::Node& {
    list.kind = config::Node::Kind::list;
    return list.children.emplace_back();
  };
  for (control::FenceZone& zone : fence.zones) {
    config::Node& shape =
        append(mission.ensure(zone.keep_out ? "geofence.keep_out" : "geofence.keep_in"));
    if (zone.centre)
      write_parameters(shape.ensure("circle"), circle_keys(*zone.centre, zone.radius));
    for (Vec2& corner : zone.polygon) {
      write_parameters(append(shape.ensure("polygon")), position_keys(corner));
    }
  }
}

}  // namespace vfnav::scenario
