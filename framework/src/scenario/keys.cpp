#include "scenario/keys.hpp"

namespace vfnav::scenario {
namespace {

constexpr Range coordinate = from_to(-1e8, 1e8);
constexpr Range any_speed = from_to(0, 1000);
constexpr Range above_home{.low = 0, .high = 20e3, .includes_low = false};
constexpr Range lag = from_to(0, 10);
constexpr Range bias = from_to(-30 * degree, 30 * degree);

Parameters pose_keys(Pose& pose, bool required) {
  return {{.name = "x",
           .value = &pose.position.x,
           .unit = "m",
           .range = coordinate,
           .required = required,
           .help = "east"},
          {.name = "y",
           .value = &pose.position.y,
           .unit = "m",
           .range = coordinate,
           .required = required,
           .help = "north"},
          {.name = "heading",
           .value = &pose.heading,
           .unit = "rad",
           .range = from_to(-1e6, 1e6),
           .help = required ? "counter-clockwise from east; without it, route arrives from any "
                              "direction, and other fields get one from the neighbouring waypoints"
                            : "counter-clockwise from east"}};
}

}  // namespace

Parameters top_level_keys(Scenario& scenario) {
  return {{.name = "version", .value = &scenario.version, .help = "of the file format"},
          {.name = "mode",
           .value = &scenario.mode,
           .choices = {"sim", "hardware"},
           .help = "what is driven"},
          {.name = "rate",
           .value = &scenario.rate,
           .unit = "Hz",
           .range = from_to(1, 100'000),
           .help = "ticks per second"},
          {.name = "timeout",
           .value = &scenario.timeout,
           .unit = "s",
           .range = positive,
           .help = "for the whole mission; by default it follows from the mission's length, and is "
                   "at least 600 s"},
          {.name = "compensate",
           .value = &scenario.compensate,
           .help = "filter the pose, estimate the steering bias, and predict through the response"},
          {.name = "seed",
           .value = &scenario.seed,
           .range = not_negative,
           .help = "of the simulator's noise"}};
}

Parameters start_keys(Scenario& scenario) {
  Parameters keys = pose_keys(scenario.start, false);
  keys.push_back({.name = "speed",
                  .value = &scenario.start_speed,
                  .unit = "m/s",
                  .range = any_speed,
                  .help = "in simulation; by default min_speed"});
  keys.push_back({.name = "altitude",
                  .value = &scenario.start_altitude,
                  .unit = "m",
                  .range = above_home,
                  .help = "above home, in simulation; by default the first waypoint's"});
  return keys;
}

Parameters origin_keys(geo::LatLon& origin) {
  return {{.name = "latitude",
           .value = &origin.latitude,
           .unit = "deg",
           .range = from_to(-90, 90),
           .required = true,
           .help = "north, on WGS 84"},
          {.name = "longitude",
           .value = &origin.longitude,
           .unit = "deg",
           .range = from_to(-180, 180),
           .required = true,
           .help = "east, on WGS 84"}};
}

Parameters body_keys(Scenario& scenario) {
  return {{.name = "clearance",
           .value = &scenario.clearance,
           .unit = "m",
           .range = from_to(0.001, 1e4),
           .help = "radius of a disc about the pose that encloses the body, kept off obstacles"}};
}

Parameters limit_keys(WrittenLimits& limits) {
  return {{.name = "min_speed",
           .value = &limits.min_speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "v₋; 0 for a vehicle that can stop"},
          {.name = "max_speed",
           .value = &limits.max_speed,
           .unit = "m/s",
           .range = from_to(0.001, 1000),
           .help = "v₊"},
          {.name = "max_reverse_speed",
           .value = &limits.max_reverse_speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "the highest speed in reverse, as a magnitude; by default 0, for forward only"},
          {.name = "max_yaw_rate",
           .value = &limits.max_yaw_rate,
           .unit = "rad/s",
           .range = positive,
           .help = "ω̄"},
          {.name = "max_curvature",
           .value = &limits.max_curvature,
           .unit = "1/m",
           .range = from_to(1e-5, 1000),
           .help = "κ̄"},
          {.name = "max_climb_rate",
           .value = &limits.max_climb_rate,
           .unit = "m/s",
           .range = from_to(0.01, 100),
           .help = "an aircraft's, up or down; by default 2"},
          {.name = "min_turn_radius",
           .value = &limits.min_turn_radius,
           .unit = "m",
           .range = from_to(0.001, 1e5),
           .help = "in place of max_curvature"},
          {.name = "max_acceleration",
           .value = &limits.max_acceleration,
           .unit = "m/s^2",
           .range = from_to(0.001, 1000),
           .help = "the fastest that the commanded speed may change, either way"},
          {.name = "max_lateral_acceleration",
           .value = &limits.max_lateral_acceleration,
           .unit = "m/s^2",
           .range = from_to(0.001, 1000),
           .help = "speed² × curvature"}};
}

Parameter turn_in_place_key(Limits& limits) {
  return {.name = "turn_in_place",
          .value = &limits.turn_in_place,
          .help = "a unicycle may turn while it stands, within max_yaw_rate"};
}

Parameters response_keys(Response& response, const control::PlatformTraits& platform) {
  return {{.name = "delay",
           .value = &response.delay,
           .unit = "s",
           .range = lag,
           .help = "from a command to the actuators' first move"},
          {.name = "speed_lag",
           .value = &response.speed_lag,
           .unit = "s",
           .range = lag,
           .help = "the speed's time constant"},
          {.name = platform.steering_lag_key,
           .value = &response.steering_lag,
           .unit = "s",
           .range = lag,
           .help = "the steering's or the bank's time constant"},
          {.name = "max_acceleration",
           .value = &response.max_acceleration,
           .unit = "m/s^2",
           .range = positive,
           .help = "the fastest that the speed changes, either way"},
          {.name = platform.steering_rate_key,
           .value = &response.max_steering_rate,
           .unit = "rad/s",
           .range = positive,
           .help = "the fastest that the steering or the bank moves"}};
}

Parameters stated_response_keys(Scenario& scenario) {
  Parameters keys = response_keys(scenario.response, scenario.platform());
  keys.push_back({.name = "steering_bias",
                  .value = &scenario.calibration.steering_bias,
                  .unit = "rad",
                  .range = bias,
                  .help = "left positive, as far as it is known; its estimate starts from here"});
  keys.push_back(
      {.name = "steering_gain",
       .value = &scenario.calibration.steering_gain,
       .range = from_to(0.5, 2),
       .help = "the true steering over the commanded one; its estimate starts from here"});
  if (!scenario.platform().on_wheels) return keys;
  keys.push_back(
      {.name = "heading_offset",
       .value = &scenario.calibration.heading_offset,
       .unit = "rad",
       .range = from_to(-0.2, 0.2),
       .help = "the measured heading minus the true one; its estimate starts from here"});
  keys.push_back({.name = "understeer",
                  .value = &scenario.calibration.understeer,
                  .unit = "rad",
                  .range = from_to(-0.5, 0.5),
                  .help = "the steering that is lost for each g of lateral acceleration; its "
                          "estimate starts from here"});
  keys.push_back({.name = "side_slip",
                  .value = &scenario.calibration.side_slip,
                  .unit = "rad",
                  .range = from_to(-0.5, 0.5),
                  .help = "the rear axle's outward slip for each g of lateral acceleration; its "
                          "estimate starts from here"});
  keys.push_back({.name = "dead_band",
                  .value = &scenario.response.dead_band,
                  .unit = "m/s",
                  .range = from_to(0, 100),
                  .help = "the slowest commanded speed that moves the vehicle; vfnav never asks "
                          "for less, except to stop"});
  keys.push_back({.name = "steering_backlash",
                  .value = &scenario.response.steering_backlash,
                  .unit = "rad",
                  .range = from_to(0, 0.5),
                  .help = "the total play in the steering, which vfnav takes up whenever the "
                          "steering changes direction"});
  return keys;
}

Parameters mission_keys(Mission& mission) {
  return {
      {.name = "duration",
       .value = &mission.duration,
       .unit = "s",
       .range = {.low = 0, .high = 1e6, .includes_low = false},
       .help = "in place of waypoints: follow the field, or the path, for this long"},
      {.name = "loops",
       .value = &mission.loops,
       .range = from_to(1, 1e6),
       .help =
           "times through the waypoints; or the laps of a mission file's endless jump or loiter"},
      {.name = "loop_from",
       .value = &mission.loop_from,
       .range = not_negative,
       .help = "the waypoint, counted from 0, at which each loop after the first begins"},
      {.name = "arrival",
       .value = &mission.arrival,
       .choices = {"rest", "entry"},
       .help = "a stop counts at rest inside the tolerance, or on first entering it"},
      {.name = "approaches",
       .value = &mission.approaches,
       .range = from_to(0, 1e6),
       .help = "to one waypoint, before it is missed; 0, the default with arrival: entry, "
               "goes on until the timeout"},
      {.name = "home_elevation",
       .value = &mission.home_elevation,
       .unit = "m",
       .range = from_to(-500, 9000),
       .help = "of home above sea level, as the altitudes assume it; an autopilot whose home "
               "differs is refused"},
      {.name = "tolerance.position",
       .value = &mission.tolerance.position,
       .unit = "m",
       .range = positive,
       .help = "distance from the waypoint; an aircraft's default is 5 m; unless it is stated, "
               "route may pass a pass-through waypoint wider"},
      {.name = "tolerance.altitude",
       .value = &mission.altitude_tolerance,
       .unit = "m",
       .range = positive,
       .help = "an aircraft's height above or below the waypoint"},
      {.name = "tolerance.heading",
       .value = &mission.tolerance.heading,
       .unit = "rad",
       .range = {.low = 0, .high = pi, .includes_low = false},
       .help = "angle from the waypoint's heading; an aircraft's default is 5 deg"}};
}

Parameters waypoint_keys(Waypoint& waypoint) {
  Parameters keys = pose_keys(waypoint.pose, true);
  keys.push_back({.name = "speed",
                  .value = &waypoint.speed,
                  .unit = "m/s",
                  .range = any_speed,
                  .help = "0 stops there, more passes through; by default min_speed"});
  keys.push_back({.name = "pause",
                  .value = &waypoint.pause,
                  .unit = "s",
                  .range = not_negative,
                  .help = "the wait before the next waypoint"});
  keys.push_back({.name = "altitude",
                  .value = &waypoint.altitude,
                  .unit = "m",
                  .range = above_home,
                  .help = "an aircraft's, above home; by default it keeps the one it has"});
  keys.push_back(
      {.name = "radius",
       .value = &waypoint.radius,
       .unit = "m",
       .range = from_to(1e-6, 1e6),
       .help = "how near the vehicle must come, in place of mission.tolerance.position"});
  keys.push_back({.name = "max_speed",
                  .value = &waypoint.max_speed,
                  .unit = "m/s",
                  .range = from_to(0.001, 1000),
                  .help = "the highest speed on the leg to this waypoint"});
  keys.push_back({.name = "name",
                  .value = &waypoint.name,
                  .help = "what reports and messages call it; by default its number, from 0"});
  return keys;
}

Parameters waypoint_source_keys(WaypointSource& source) {
  return {{.name = "file",
           .value = &source.file,
           .required = true,
           .help = "CSV, a QGroundControl plan, QGC WPL 110, GPX or Nav2's GPS waypoints"},
          {.name = "speed",
           .value = &source.speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "to pass through the file's waypoints at, until a speed command; by default a "
                   "plan's cruise speed; a car still stops at the last"},
          {.name = "home_elevation",
           .value = &source.home_elevation,
           .unit = "m",
           .range = from_to(-500, 9000),
           .help = "above sea level, to convert such heights; by default the file's"}};
}

Parameters map_keys(MapSource& map) {
  return {{.name = "file",
           .value = &map.file,
           .required = true,
           .help = "the YAML file of a ROS occupancy map"},
          {.name = "unknown",
           .value = &map.unknown,
           .choices = {"blocked", "free"},
           .help = "what the map's unknown cells are taken for"}};
}

Parameters position_keys(Vec2& position) {
  return {{.name = "x",
           .value = &position.x,
           .unit = "m",
           .range = coordinate,
           .required = true,
           .help = "east"},
          {.name = "y",
           .value = &position.y,
           .unit = "m",
           .range = coordinate,
           .required = true,
           .help = "north"}};
}

Parameters circle_keys(Vec2& centre, double& radius) {
  Parameters keys = position_keys(centre);
  keys.push_back({.name = "radius",
                  .value = &radius,
                  .unit = "m",
                  .range = from_to(0, 1e6),
                  .required = true,
                  .help = "of the circle"});
  return keys;
}

}  // namespace vfnav::scenario
