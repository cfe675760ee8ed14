// One reader for each format, and what they share. Each throws InputError.
#pragma once

#include "waypoints/waypoint_file.hpp"

namespace vfnav::waypoints {

WaypointFile read_table(const std::string& text, const Request& request);
WaypointFile read_yaml_list(const config::Node& list, const Request& request);
WaypointFile read_plan(const config::Node& root, const Request& request);
WaypointFile read_wpl(const std::string& text, const Request& request);
WaypointFile read_gpx_waypoints(const std::string& text, const Request& request);

/// Adds the zones of a plan's `geoFence`. What cannot be enforced is noted, and not thrown.
void read_plan_fence(const config::Node& fence, WaypointFile& file);

[[noreturn]] void refuse_fence_file(const Location& where);
[[noreturn]] void refuse_rally_file(const Location& where);

/// Refuses one more waypoint if `count` is the limit.
void check_room(std::size_t count, const Location& where);

/// Appends a waypoint with no keys yet.
config::Node& add_waypoint(WaypointFile& file, const Location& where);
config::Node& add_waypoint(WaypointFile& file, const Location& where, geo::LatLon place);

void set_key(config::Node& waypoint, std::string_view key, std::string value);

/// Refuses a height that is not above home.
void set_altitude(config::Node& waypoint, double above_home);

}  // namespace vfnav::waypoints
