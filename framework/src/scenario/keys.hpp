// The scenario's own keys, each declared once for reading, writing and help.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::scenario {

/// The limits as written, where a turning radius may stand for the curvature.
struct WrittenLimits : StatedLimits {
  std::optional<double> min_turn_radius{};
  std::optional<double> max_acceleration{};
  std::optional<double> max_lateral_acceleration{};
  std::optional<double> max_climb_rate{};
  std::optional<double> max_reverse_speed{};
};

/// `waypoints: {file: ...}`
struct WaypointSource {
  std::filesystem::path file{};
  std::optional<double> speed{};
  std::optional<double> home_elevation{};
};

Parameters top_level_keys(Scenario& scenario);
Parameters start_keys(Scenario& scenario);
Parameters origin_keys(geo::LatLon& origin);
/// Those of `vehicle` that belong to no vehicle plugin.
Parameters body_keys(Scenario& scenario);

/// `vehicle.footprint` as a rectangle, in m.
struct FootprintRectangle {
  double front = 0;
  double rear = 0;
  double width = 0;
};
Parameters footprint_keys(FootprintRectangle& size);
Parameters footprint_corner_keys(Vec2& corner);

/// `vehicle.turn_in_place`
Parameter turn_in_place_key(Limits& limits);
Parameters limit_keys(WrittenLimits& limits);
/// An aircraft's steering keys are named for its roll.
Parameters response_keys(Response& response, const control::PlatformTraits& platform);
/// `vehicle.response`: those above, and the steering bias.
Parameters stated_response_keys(Scenario& scenario);
Parameters mission_keys(Mission& mission);
Parameters path_keys(PathSource& path);
Parameters waypoint_keys(Waypoint& waypoint);
Parameters waypoint_source_keys(WaypointSource& source);
Parameters map_keys(MapSource& map);
Parameters position_keys(Vec2& position);
Parameters circle_keys(Vec2& centre, double& radius);
/// No usable sensor is further off, so a larger number is most likely in degrees.
inline constexpr double largest_heading_error = 20 * degree;
Parameters sim_keys(Truth& sim);

// In read_lidar.cpp.
Parameters lidar_keys(Lidar& lidar);
/// `mission.blocked_timeout`
Parameter blocked_timeout_key(Scenario& scenario);
/// Those of `sim` that need a lidar.
Parameters sim_lidar_keys(Truth& sim);
Parameters velocity_keys(Vec2& velocity);

}  // namespace vfnav::scenario
