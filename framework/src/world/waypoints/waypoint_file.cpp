#include "waypoints/waypoint_file.hpp"

#include <fmt/core.h>

#include "config/yaml.hpp"
#include "text/numbers.hpp"
#include "waypoints/formats.hpp"
#include "waypoints/gpx.hpp"

namespace vfnav::waypoints {
namespace {

/// The first line that is neither blank nor a comment.
std::string_view opening_line(std::string_view text) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = text::trim(text.substr(0, end));
    if (!line.empty() && !line.starts_with('#')) return line;
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return {};
}

bool is_yaml_or_json(const std::string& text) {
  const std::string_view line = opening_line(text);
  for (const std::string_view start : {"{", "[", "- ", "---", "%YAML", "waypoints:"}) {
    if (line.starts_with(start)) return true;
  }
  return line == "-" || text.find("\nwaypoints:") != std::string::npos ||
         text.find("\"fileType\":") != std::string::npos;
}

WaypointFile read_tree(const std::string& text, const Request& request) {
  if (text.size() > config::max_yaml_size) {
    throw InputError({request.file}, fmt::format("the file is larger than the limit of {} MiB for "
                                                 "YAML and JSON; split the mission",
                                                 config::max_yaml_size / text::mebibyte));
  }
  const config::Node root = config::parse_yaml(text, request.file);
  if (root.find("fileType") != nullptr) return read_plan(root, request);
  const config::Node* list = root.is_list() ? &root : root.find("waypoints");
  if (list == nullptr || !list->is_list()) {
    throw InputError(root.locate("waypoints"),
                     "there is no list named 'waypoints'; a waypoint file is CSV, a QGroundControl "
                     "plan, QGC WPL 110, GPX or Nav2's YAML");
  }
  return read_yaml_list(*list, request);
}

WaypointFile read_any(const std::string& text, const Request& request) {
  if (is_xml(text)) return read_gpx_waypoints(text, request);
  const std::string_view first = opening_line(text);
  if (first.starts_with("QGC WPL") || first.starts_with("\"QGC WPL"))
    return read_wpl(text, request);
  if (first.starts_with("RALLY ")) refuse_rally_file({request.file, 1});
  return is_yaml_or_json(text) ? read_tree(text, request) : read_table(text, request);
}

}  // namespace

void refuse_fence_file(const Location& where) {
  throw InputError(where,
                   "this is a fence, not a mission; name the mission's file here, and either list "
                   "the fence under mission.geofence or save both as one QGroundControl plan");
}

void refuse_rally_file(const Location& where) {
  throw InputError(where,
                   "these are rally points, not a mission; upload them to the autopilot, and name "
                   "the mission's file here");
}

void check_room(std::size_t count, const Location& where) {
  if (count < max_waypoints) return;
  throw InputError(
      where, fmt::format("here the mission exceeds the limit of {} waypoints, with any jumps and "
                         "loiters written out; split it, or follow its points as mission.path",
                         max_waypoints));
}

config::Node& add_waypoint(WaypointFile& file, const Location& where) {
  check_room(file.list.children.size(), where);
  file.list.children.push_back({.kind = config::Node::Kind::map, .where = where});
  return file.list.children.back();
}

config::Node& add_waypoint(WaypointFile& file, const Location& where, geo::LatLon place) {
  config::Node& waypoint = add_waypoint(file, where);
  set_key(waypoint, "latitude", text::exact(place.latitude));
  set_key(waypoint, "longitude", text::exact(place.longitude));
  return waypoint;
}

void set_key(config::Node& waypoint, std::string_view key, std::string value) {
  waypoint.ensure(key, waypoint.where)
      .assign(config::Node::scalar(std::move(value), waypoint.where));
}

void set_altitude(config::Node& waypoint, double above_home) {
  if (above_home <= 0) {
    throw InputError(waypoint.where,
                     fmt::format("this waypoint lies {:g} m below home, where an aircraft is not "
                                 "sent; raise it, or check which height it is measured from",
                                 std::abs(above_home)));
  }
  set_key(waypoint, "altitude", text::exact(above_home));
}

WaypointFile parse(const std::string& text, const Request& request) {
  WaypointFile file = read_any(text, request);
  file.list.where = {request.file};
  if (file.list.children.empty()) {
    throw InputError(file.list.where, "the file has no waypoints; add at least one");
  }
  return file;
}

}  // namespace vfnav::waypoints
