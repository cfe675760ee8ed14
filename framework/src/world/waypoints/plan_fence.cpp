// The `geoFence` of a QGroundControl plan, as the zones of `mission.geofence`.
#include <fmt/core.h>

#include <algorithm>

#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

/// Whatever else a fence states, such as a height, would go unenforced without a word.
void note_unknown_limits(const config::Node& map, std::initializer_list<std::string_view> known,
                         WaypointFile& file) {
  for (const config::Node& entry : map.children) {
    const bool blank = entry.children.empty() && entry.text.empty();
    if (blank || entry.key == "version" || std::ranges::count(known, entry.key) > 0) continue;
    file.hardware_problems.push_back(
        {entry.key_where,
         fmt::format("vfnav cannot enforce the fence's {}, since it knows only circles and "
                     "polygons of any height; remove it, and set that limit in the autopilot",
                     in_quotes(entry.key))});
  }
}

/// From [latitude, longitude]. What is missing or wrong is found when the zone is read.
config::Node fence_place(const config::Node& pair) {
  config::Node place{.kind = config::Node::Kind::map, .where = pair.where};
  if (!pair.is_list() || pair.children.size() < 2) return place;
  place.ensure("latitude").assign(pair.children[0]);
  place.ensure("longitude").assign(pair.children[1]);
  return place;
}

config::Node fence_shape(const config::Node& zone, WaypointFile& file) {
  config::Node shape{.kind = config::Node::Kind::map, .where = zone.where};
  if (const config::Node* corners = zone.find("polygon")) {
    config::Node list{.kind = config::Node::Kind::list, .where = corners->where};
    for (const config::Node& corner : corners->children) {
      list.children.push_back(fence_place(corner));
    }
    shape.ensure("polygon").assign(std::move(list));
  }
  if (const config::Node* circle = zone.find("circle")) {
    note_unknown_limits(*circle, {"center", "radius"}, file);
    const config::Node* centre = circle->find("center");
    config::Node keys = fence_place(centre != nullptr ? *centre : *circle);
    if (const config::Node* radius = circle->find("radius")) keys.ensure("radius").assign(*radius);
    shape.ensure("circle").assign(std::move(keys));
  }
  return shape;
}

void add_fence_zone(const config::Node& zone, WaypointFile& file) {
  note_unknown_limits(zone, {"inclusion", "polygon", "circle"}, file);
  const config::Node* inclusion = zone.find("inclusion");
  if (inclusion == nullptr || (inclusion->text != "true" && inclusion->text != "false")) {
    file.hardware_problems.push_back(
        {zone.locate("inclusion"),
         "vfnav cannot enforce this zone, which does not say whether to stay in or out; set its "
         "\"inclusion\" to true or false"});
    return;
  }
  file.fence.push_back({fence_shape(zone, file), inclusion->text == "false"});
}

}  // namespace

void read_plan_fence(const config::Node& fence, WaypointFile& file) {
  // After a breach the autopilot flies to `breachReturn`, which limits nothing.
  note_unknown_limits(fence, {"polygons", "circles", "polygon", "breachReturn"}, file);
  for (const char* key : {"polygons", "circles"}) {
    const config::Node* zones = fence.find(key);
    if (zones == nullptr) continue;
    if (zones->is_scalar()) add_fence_zone(*zones, file);  // to be noted as unknown
    for (const config::Node& zone : zones->children) add_fence_zone(zone, file);
  }
  // Version 1 has a single polygon to stay in.
  if (fence.find("polygon.0") != nullptr) file.fence.push_back({fence_shape(fence, file), false});
}

}  // namespace vfnav::waypoints
