#include "schema/outline.hpp"

#include <algorithm>

#include "config/values.hpp"
#include "scenario/given_path.hpp"
#include "scenario/keys.hpp"
#include "study/study.hpp"
#include "vfnav/engine.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::schema {
namespace {

/// Drops the bounds that only guard against nonsense, such as a coordinate's 100 000 km.
Parameter without_guard_bounds(Parameter parameter) {
  constexpr double huge = 1e5;
  constexpr double tiny = 1e-5;
  if (config::type_name(parameter) == "integer") return parameter;  // a count's limit is real
  Range& range = parameter.range;
  if (range.low >= huge || range.high <= tiny) return parameter;  // such values are its own scale
  if (range.high >= huge) range.high = unlimited;
  if (range.low <= -huge) range.low = -unlimited;
  if (range.low > 0 && range.low <= tiny) {
    range.low = 0;
    range.includes_low = false;
  }
  return parameter;
}

Keys declared(const Parameters& parameters) {
  Keys keys;
  for (const Parameter& parameter : parameters) {
    // Where the help gives the default, the variable's first value is only a stand-in.
    const bool derived = parameter.help.find("By default") != std::string_view::npos ||
                         parameter.help.find("by default") != std::string_view::npos;
    keys.push_back({.name = std::string(parameter.name),
                    .type = std::string(config::type_name(parameter)),
                    .unit = std::string(parameter.unit),
                    .range = parameter.range,
                    .choices = {parameter.choices.begin(), parameter.choices.end()},
                    .allowed = config::allowed_values(without_guard_bounds(parameter)),
                    .default_text = parameter.required || derived ? std::nullopt
                                                                  : config::value_text(parameter),
                    .required = parameter.required,
                    .help = std::string(parameter.help)});
  }
  return keys;
}

/// Of two keys with one name, the first stays.
Keys joined(Keys keys, const Keys& more) {
  for (const Key& key : more) {
    if (std::ranges::count(keys, key.name, &Key::name) == 0) keys.push_back(key);
  }
  return keys;
}

Keys none_required(Keys keys) {
  for (Key& key : keys) key.required = false;
  return keys;
}

Keys without_defaults(Keys keys) {
  for (Key& key : keys) key.default_text.reset();
  return keys;
}

}  // namespace

Keys plugin_keys(const plugins::Entry& entry) { return declared(entry.create()->parameters()); }

Outline scenario_outline() {
  using namespace scenario;
  Scenario blank;
  WrittenLimits limits;
  FootprintRectangle rectangle;
  Waypoint waypoint;
  WaypointSource source;
  PathSource path;
  PathSource::Point path_point;
  geo::LatLon place;
  Vec2 point;
  double radius = 0;
  Hardware hardware;
  const Keys aircraft_response =
      declared(response_keys(blank.response, control::platform_traits({.airborne = true})));
  const auto with_place = [&](const Parameters& keys) {
    return none_required(joined(declared(keys), declared(origin_keys(place))));
  };
  const Keys zone_circle = with_place(circle_keys(point, radius));
  const Keys zone_corner = with_place(position_keys(point));
  return {
      {"", "A scenario must have the sections `vehicle`, `field`, `law` and `mission`.",
       declared(top_level_keys(blank))},
      {"vehicle", "The vehicle's model and size.",
       joined(declared(body_keys(blank)), declared({turn_in_place_key(blank.limits)})),
       Vehicle::kind},
      {.path = "vehicle.footprint",
       .help = "The outline of the body, in place of clearance. It is a rectangle or a list of "
               "corners. The list may be in quotes, as in Nav2.",
       .keys = declared(footprint_keys(rectangle)),
       .other_form = "string"},
      {.path = "vehicle.footprint.N",
       .help = "One corner of the footprint. It may also be written as [x, y].",
       .keys = declared(footprint_corner_keys(point)),
       .other_form = "array"},
      {"vehicle.limits",
       "The limits that commands stay within. The vehicle plugin derives those that you leave out.",
       declared(limit_keys(limits))},
      {"vehicle.response",
       "How the actuators respond to a command. Without this section the vehicle is ideal: it "
       "responds at once. An aircraft has the roll keys in place of the steering keys.",
       joined(declared(stated_response_keys(blank)), aircraft_response)},
      {"field",
       "The vector field, which gives the direction of travel at every position.",
       {},
       Field::kind},
      {"law",
       "The control law, which computes the speed and curvature that follow the field.",
       {},
       Law::kind},
      {"start", "The vehicle's initial pose and speed.", declared(start_keys(blank))},
      {"origin",
       "The geographic origin of the local frame, in which x points east and y points north.",
       declared(origin_keys(place))},
      {"mission",
       "What the vehicle must do. A mission has waypoints, a reference path or a duration. A path "
       "may also have a duration.",
       joined(declared(mission_keys(blank.mission)), declared({blocked_timeout_key(blank)}))},
      {"mission.waypoints.N", "One waypoint. It has x and y, or latitude and longitude.",
       with_place(waypoint_keys(waypoint))},
      {"mission.waypoints",
       "A list of waypoints, or these keys, which read the waypoints from a mission file.",
       declared(waypoint_source_keys(source))},
      {"mission.path",
       "A reference path to follow, in place of waypoints. It has either `file` or `points`.",
       declared(path_keys(path))},
      {.path = "mission.path.points.N",
       .help = "One point of the reference path. It has x and y, or latitude and longitude. It may "
               "also be written as [x, y] or [x, y, speed].",
       .keys = with_place(path_point_keys(path_point)),
       .other_form = "array"},
      {"mission.geofence.keep_in.N.circle", "A circle that the vehicle must stay in.", zone_circle},
      {.path = "mission.geofence.keep_in.N.polygon.N",
       .help =
           "One corner of an area that the vehicle must stay in. It may also be written as [x, y].",
       .keys = zone_corner,
       .other_form = "array"},
      {"mission.geofence.keep_out.N.circle", "A circle that the vehicle must stay out of.",
       zone_circle},
      {.path = "mission.geofence.keep_out.N.polygon.N",
       .help = "One corner of an area that the vehicle must stay out of. It may also be written as "
               "[x, y].",
       .keys = zone_corner,
       .other_form = "array"},
      {.path = "map",
       .help = "An occupancy map of the obstacles. You may also give only the name of its file.",
       .keys = declared(map_keys(blank.map_source)),
       .other_form = "string"},
      {"obstacles.N.circle", "A circular obstacle. Each obstacle is either a circle or a polygon.",
       declared(circle_keys(point, radius))},
      {.path = "obstacles.N.polygon.N",
       .help = "One corner of a polygonal obstacle. It may also be written as [x, y].",
       .keys = declared(position_keys(point)),
       .other_form = "array"},
      {"lidar", "A 2D lidar, which detects obstacles while the vehicle drives.",
       declared(lidar_keys(blank.lidar.emplace()))},
      {"sim",
       "The simulator's ground truth, such as noise and faults. The controller never sees these "
       "values.",
       joined(declared(sim_keys(blank.sim)), declared(sim_lidar_keys(blank.sim)))},
      {"sim.obstacles.N.circle",
       "A circular obstacle that only the lidar reveals, at time 0. Each such obstacle is either a "
       "circle or a polygon.",
       declared(circle_keys(point, radius))},
      {.path = "sim.obstacles.N.polygon.N",
       .help = "One corner of a polygonal obstacle that only the lidar reveals, at time 0. It may "
               "also be written as [x, y].",
       .keys = declared(position_keys(point)),
       .other_form = "array"},
      {"sim.obstacles.N.velocity",
       "The obstacle's constant velocity. It moves in a straight line, and passes through other "
       "obstacles.",
       declared(velocity_keys(point))},
      {"sim.engine",
       "The physics engine. Without this section the simulation is kinematic.",
       {},
       Engine::kind},
      {"sim.response",
       "The simulated vehicle's true response, where it differs from vehicle.response.",
       without_defaults(
           joined(declared(response_keys(blank.response, control::platform_traits({}))),
                  aircraft_response))},
      {"hardware", "The devices, time limits and real-time settings of hardware mode.",
       declared(hardware_keys(hardware))},
      {"hardware.chassis", "The device that receives the commands.",
       declared(chassis_keys(hardware)), Chassis::kind},
      {"hardware.pose", "The source of the vehicle's pose.",
       declared(pose_handling_keys(hardware.pose_handling)), PoseSource::kind},
      {"hardware.lidar", "The source of the lidar's scans.", {}, ScanSource::kind},
      {"hardware.map", "The source of maps during the run.", {}, GridSource::kind},
      {"hardware.goals",
       "The source of goals. The run accepts one goal after another until you press Ctrl-C.",
       {},
       GoalSource::kind},
      {"hardware.geofence.polygon.N", "One corner of the area that the vehicle must stay in.",
       declared(position_keys(point))},
  };
}

Outline study_outline() {
  study::Study blank;
  Keys distributions;
  for (const study::SampleKey& key : study::sample_keys()) {
    distributions.push_back(
        {.name = std::string(key.name), .type = "any", .help = std::string(key.help)});
  }
  return {
      {"", "A study runs a scenario many times.", declared(study::study_keys(blank))},
      {.path = "scenario",
       .help = "The path of the scenario's file, or the scenario itself.",
       .other_form = "string",
       .open = true},
      {"sample.*", "The distribution from which one key of the scenario is sampled for each trial.",
       distributions},
      {.path = "variants.*",
       .help = "The changes that one variant makes to the scenario. A variant may also have its "
               "own `sample`.",
       .open = true},
      {.path = "sweep.*.N",
       .help = "One of the values that a sweep gives to a key of the scenario.",
       .other_form = "any"},
  };
}

}  // namespace vfnav::schema
