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
           .help = "The position east of the origin"},
          {.name = "y",
           .value = &pose.position.y,
           .unit = "m",
           .range = coordinate,
           .required = required,
           .help = "The position north of the origin"},
          {.name = "heading",
           .value = &pose.heading,
           .unit = "rad",
           .range = from_to(-1e6, 1e6),
           .help = required ? "The heading, counter-clockwise from east. If you leave it out, "
                              "route arrives from any direction, and other fields get a heading "
                              "from the neighbouring waypoints"
                            : "The heading, counter-clockwise from east"}};
}

}  // namespace

Parameters top_level_keys(Scenario& scenario) {
  return {{.name = "version", .value = &scenario.version, .help = "The version of the file format"},
          {.name = "mode",
           .value = &scenario.mode,
           .choices = {"sim", "hardware"},
           .help = "Whether to drive a simulated vehicle or real hardware"},
          {.name = "rate",
           .value = &scenario.rate,
           .unit = "Hz",
           .range = from_to(1, 100'000),
           .help = "The control loop's rate, in ticks per second"},
          {.name = "timeout",
           .value = &scenario.timeout,
           .unit = "s",
           .range = positive,
           .help = "The time limit for the whole mission. By default it depends on the mission's "
                   "length, and is at least 600 s"},
          {.name = "compensate",
           .value = &scenario.compensate,
           .help = "Whether to filter the pose, estimate the steering bias, and predict the motion "
                   "over the delay and lags of vehicle.response"},
          {.name = "seed",
           .value = &scenario.seed,
           .range = not_negative,
           .help = "The random seed of the simulator's noise"}};
}

Parameters start_keys(Scenario& scenario) {
  Parameters keys = pose_keys(scenario.start, false);
  keys.push_back({.name = "speed",
                  .value = &scenario.start_speed,
                  .unit = "m/s",
                  .range = any_speed,
                  .help = "The initial speed in simulation. By default it is min_speed"});
  keys.push_back({.name = "altitude",
                  .value = &scenario.start_altitude,
                  .unit = "m",
                  .range = above_home,
                  .help = "The initial altitude above home in simulation. By default it is the "
                          "first waypoint's altitude"});
  return keys;
}

Parameters origin_keys(geo::LatLon& origin) {
  return {{.name = "latitude",
           .value = &origin.latitude,
           .unit = "deg",
           .range = from_to(-90, 90),
           .required = true,
           .help = "The WGS 84 latitude, positive to the north"},
          {.name = "longitude",
           .value = &origin.longitude,
           .unit = "deg",
           .range = from_to(-180, 180),
           .required = true,
           .help = "The WGS 84 longitude, positive to the east"}};
}

Parameters body_keys(Scenario& scenario) {
  return {{.name = "clearance",
           .value = &scenario.clearance,
           .unit = "m",
           .range = from_to(0.001, 1e4),
           .help = "The radius of a circle that is centred on the pose and encloses the body. "
                   "vfnav keeps this circle clear of obstacles"}};
}

Parameters limit_keys(WrittenLimits& limits) {
  return {{.name = "min_speed",
           .value = &limits.min_speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "The lowest forward speed (v₋). It is 0 for a vehicle that can stop"},
          {.name = "max_speed",
           .value = &limits.max_speed,
           .unit = "m/s",
           .range = from_to(0.001, 1000),
           .help = "The highest forward speed (v₊)"},
          {.name = "max_reverse_speed",
           .value = &limits.max_reverse_speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "The highest reverse speed, as a positive number. By default it is 0, so the "
                   "vehicle only drives forward"},
          {.name = "max_yaw_rate",
           .value = &limits.max_yaw_rate,
           .unit = "rad/s",
           .range = positive,
           .help = "The highest yaw rate, to either side"},
          {.name = "max_curvature",
           .value = &limits.max_curvature,
           .unit = "1/m",
           .range = from_to(1e-5, 1000),
           .help = "The largest curvature, which is 1 divided by the minimum turning radius"},
          {.name = "max_climb_rate",
           .value = &limits.max_climb_rate,
           .unit = "m/s",
           .range = from_to(0.01, 100),
           .help = "An aircraft's highest rate of climb or descent. By default it is 2 m/s"},
          {.name = "min_turn_radius",
           .value = &limits.min_turn_radius,
           .unit = "m",
           .range = from_to(0.001, 1e5),
           .help = "The minimum turning radius. Give either this or max_curvature"},
          {.name = "max_acceleration",
           .value = &limits.max_acceleration,
           .unit = "m/s^2",
           .range = from_to(0.001, 1000),
           .help = "The limit on the commanded acceleration and deceleration"},
          {.name = "max_lateral_acceleration",
           .value = &limits.max_lateral_acceleration,
           .unit = "m/s^2",
           .range = from_to(0.001, 1000),
           .help = "The limit on the lateral acceleration, which is speed² × curvature"}};
}

Parameter turn_in_place_key(Limits& limits) {
  return {.name = "turn_in_place",
          .value = &limits.turn_in_place,
          .help = "Whether a unicycle may turn in place, at up to max_yaw_rate"};
}

Parameters response_keys(Response& response, const control::PlatformTraits& platform) {
  return {{.name = "delay",
           .value = &response.delay,
           .unit = "s",
           .range = lag,
           .help = "The dead time between a command and the actuators' first movement"},
          {.name = "speed_lag",
           .value = &response.speed_lag,
           .unit = "s",
           .range = lag,
           .help = "The time constant of the speed's first-order lag"},
          {.name = platform.steering_lag_key,
           .value = &response.steering_lag,
           .unit = "s",
           .range = lag,
           .help = platform.steering_lag_key == std::string_view("roll_lag")
                       ? "The time constant of the bank angle's first-order lag"
                       : "The time constant of the steering's first-order lag"},
          {.name = "max_acceleration",
           .value = &response.max_acceleration,
           .unit = "m/s^2",
           .range = positive,
           .help = "The largest acceleration and deceleration that the drive can produce"},
          {.name = platform.steering_rate_key,
           .value = &response.max_steering_rate,
           .unit = "rad/s",
           .range = positive,
           .help = platform.steering_rate_key == std::string_view("max_roll_rate")
                       ? "The highest rate at which the bank angle can change"
                       : "The highest rate at which the steering angle can change"}};
}

Parameters stated_response_keys(Scenario& scenario) {
  Parameters keys = response_keys(scenario.response, scenario.platform());
  keys.push_back(
      {.name = "steering_bias",
       .value = &scenario.calibration.steering_bias,
       .unit = "rad",
       .range = bias,
       .help =
           "The known steering offset, positive to the left. It is the estimator's initial value"});
  keys.push_back({.name = "steering_gain",
                  .value = &scenario.calibration.steering_gain,
                  .range = from_to(0.5, 2),
                  .help = "The true steering angle divided by the commanded one. It is the "
                          "estimator's initial value"});
  if (!scenario.platform().on_wheels) return keys;
  keys.push_back(
      {.name = "heading_offset",
       .value = &scenario.calibration.heading_offset,
       .unit = "rad",
       .range = from_to(-0.2, 0.2),
       .help = "The measured heading minus the true heading. It is the estimator's initial value"});
  keys.push_back({.name = "understeer",
                  .value = &scenario.calibration.understeer,
                  .unit = "rad",
                  .range = from_to(-0.5, 0.5),
                  .help = "The steering angle that is lost per g of lateral acceleration. It is "
                          "the estimator's initial value"});
  keys.push_back({.name = "side_slip",
                  .value = &scenario.calibration.side_slip,
                  .unit = "rad",
                  .range = from_to(-0.5, 0.5),
                  .help = "The rear axle's outward slip angle per g of lateral acceleration. It is "
                          "the estimator's initial value"});
  keys.push_back({.name = "dead_band",
                  .value = &scenario.response.dead_band,
                  .unit = "m/s",
                  .range = from_to(0, 100),
                  .help = "The lowest commanded speed that moves the vehicle. vfnav never commands "
                          "less, except to stop"});
  keys.push_back({.name = "steering_backlash",
                  .value = &scenario.response.steering_backlash,
                  .unit = "rad",
                  .range = from_to(0, 0.5),
                  .help = "The total free play in the steering. vfnav compensates for it whenever "
                          "the steering changes direction"});
  return keys;
}

Parameters mission_keys(Mission& mission) {
  return {
      {.name = "duration",
       .value = &mission.duration,
       .unit = "s",
       .range = {.low = 0, .high = 1e6, .includes_low = false},
       .help =
           "How long to follow the field or the reference path, in a mission without waypoints"},
      {.name = "loops",
       .value = &mission.loops,
       .range = from_to(1, 1e6),
       .help = "How many times to drive through the waypoints. For a mission file with an endless "
               "jump or loiter, it is the number of laps"},
      {.name = "loop_from",
       .value = &mission.loop_from,
       .range = not_negative,
       .help =
           "The index of the waypoint, counted from 0, at which each loop after the first begins"},
      {.name = "arrival",
       .value = &mission.arrival,
       .choices = {"rest", "entry"},
       .help = "When a stop counts as reached: once the vehicle is at rest inside the tolerance "
               "(rest), or as soon as it enters the tolerance (entry)"},
      {.name = "approaches",
       .value = &mission.approaches,
       .range = from_to(0, 1e6),
       .help = "How many approaches to a waypoint are allowed before it counts as missed. 0 keeps "
               "trying until the timeout, and is the default with `arrival: entry`"},
      {.name = "home_elevation",
       .value = &mission.home_elevation,
       .unit = "m",
       .range = from_to(-500, 9000),
       .help = "The elevation of home above sea level that the altitudes assume. vfnav refuses an "
               "autopilot whose home is at another elevation"},
      {.name = "tolerance.position",
       .value = &mission.tolerance.position,
       .unit = "m",
       .range = positive,
       .help = "The largest distance from a waypoint at which it counts as reached. An aircraft's "
               "default is 5 m. If you leave it out, route may pass a pass-through waypoint at a "
               "greater distance"},
      {.name = "tolerance.altitude",
       .value = &mission.altitude_tolerance,
       .unit = "m",
       .range = positive,
       .help = "The largest height above or below a waypoint at which an aircraft has reached it"},
      {.name = "tolerance.heading",
       .value = &mission.tolerance.heading,
       .unit = "rad",
       .range = {.low = 0, .high = pi, .includes_low = false},
       .help = "The largest heading error at which a waypoint counts as reached. An aircraft's "
               "default is 5 deg"}};
}

Parameters waypoint_keys(Waypoint& waypoint) {
  Parameters keys = pose_keys(waypoint.pose, true);
  keys.push_back({.name = "speed",
                  .value = &waypoint.speed,
                  .unit = "m/s",
                  .range = any_speed,
                  .help = "The speed at the waypoint. The vehicle stops there if it is 0, and "
                          "otherwise passes through. By default it is min_speed"});
  keys.push_back({.name = "pause",
                  .value = &waypoint.pause,
                  .unit = "s",
                  .range = not_negative,
                  .help = "How long to wait at this waypoint before driving to the next"});
  keys.push_back({.name = "altitude",
                  .value = &waypoint.altitude,
                  .unit = "m",
                  .range = above_home,
                  .help = "An aircraft's altitude above home at this waypoint. By default the "
                          "aircraft keeps its altitude"});
  keys.push_back(
      {.name = "radius",
       .value = &waypoint.radius,
       .unit = "m",
       .range = from_to(1e-6, 1e6),
       .help = "The position tolerance of this waypoint. It overrides mission.tolerance.position"});
  keys.push_back({.name = "max_speed",
                  .value = &waypoint.max_speed,
                  .unit = "m/s",
                  .range = from_to(0.001, 1000),
                  .help = "The highest speed on the leg to this waypoint"});
  keys.push_back({.name = "name",
                  .value = &waypoint.name,
                  .help = "The waypoint's name in reports and messages. By default it is its "
                          "index, counted from 0"});
  return keys;
}

Parameters waypoint_source_keys(WaypointSource& source) {
  return {{.name = "file",
           .value = &source.file,
           .required = true,
           .help = "The mission file: CSV, a QGroundControl plan, QGC WPL 110, GPX or Nav2's GPS "
                   "waypoints"},
          {.name = "speed",
           .value = &source.speed,
           .unit = "m/s",
           .range = any_speed,
           .help = "The speed at which to pass through the file's waypoints, until a speed command "
                   "in the file changes it. By default it is a plan's cruise speed. A car still "
                   "stops at the last waypoint"},
          {.name = "home_elevation",
           .value = &source.home_elevation,
           .unit = "m",
           .range = from_to(-500, 9000),
           .help = "The elevation of home above sea level, which converts altitudes that are given "
                   "above sea level. By default it comes from the file"}};
}

Parameters map_keys(MapSource& map) {
  return {{.name = "file",
           .value = &map.file,
           .required = true,
           .help = "The YAML file of a ROS occupancy map"},
          {.name = "unknown",
           .value = &map.unknown,
           .choices = {"blocked", "free"},
           .help = "Whether the map's unknown cells count as blocked or as free"}};
}

Parameters position_keys(Vec2& position) {
  return {{.name = "x",
           .value = &position.x,
           .unit = "m",
           .range = coordinate,
           .required = true,
           .help = "The position east of the origin"},
          {.name = "y",
           .value = &position.y,
           .unit = "m",
           .range = coordinate,
           .required = true,
           .help = "The position north of the origin"}};
}

Parameters circle_keys(Vec2& centre, double& radius) {
  Parameters keys = position_keys(centre);
  keys.push_back({.name = "radius",
                  .value = &radius,
                  .unit = "m",
                  .range = from_to(0, 1e6),
                  .required = true,
                  .help = "The circle's radius"});
  return keys;
}

}  // namespace vfnav::scenario
