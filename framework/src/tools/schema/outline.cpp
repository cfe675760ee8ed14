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

Keys declared(const Parameters& parameters) {
  Keys keys;
  for (const Parameter& parameter : parameters) {
    // Where the help gives the default, the variable's first value is only a stand-in.
    const bool derived = parameter.help.find("by default") != std::string_view::npos;
    keys.push_back({.name = std::string(parameter.name),
                    .type = std::string(config::type_name(parameter)),
                    .unit = std::string(parameter.unit),
                    .range = parameter.range,
                    .choices = {parameter.choices.begin(), parameter.choices.end()},
                    .allowed = config::allowed_values(parameter),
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
      {"", "A scenario needs vehicle, field, law and mission.", declared(top_level_keys(blank))},
      {"vehicle", "What is driven.",
       joined(declared(body_keys(blank)), declared({turn_in_place_key(blank.limits)})),
       Vehicle::kind},
      {.path = "vehicle.footprint",
       .help = "The body's outline, in place of clearance: a rectangle, or a list of corners, "
               "which may be in quotes as in Nav2.",
       .keys = declared(footprint_keys(rectangle)),
       .other_form = "string"},
      {.path = "vehicle.footprint.N",
       .help = "A corner of the body, which may also be written [x, y].",
       .keys = declared(footprint_corner_keys(point)),
       .other_form = "array"},
      {"vehicle.limits", "The vehicle plugin derives those that are left out.",
       declared(limit_keys(limits))},
      {"vehicle.response",
       "How the actuators follow a command; ideally, if absent. An aircraft has the roll keys in "
       "place of the steering ones.",
       joined(declared(stated_response_keys(blank)), aircraft_response)},
      {"field", "Which way to go from anywhere.", {}, Field::kind},
      {"law", "The speed and curvature that follow the field.", {}, Law::kind},
      {"start", "Where the vehicle begins.", declared(start_keys(blank))},
      {"origin", "The place that x and y are east and north of.", declared(origin_keys(place))},
      {"mission", "It has waypoints, a path or a duration. A path may have a duration too.",
       joined(declared(mission_keys(blank.mission)), declared({blocked_timeout_key(blank)}))},
      {"mission.waypoints.N", "A waypoint has x and y, or latitude and longitude.",
       with_place(waypoint_keys(waypoint))},
      {"mission.waypoints", "A list of waypoints, or else a mission file.",
       declared(waypoint_source_keys(source))},
      {"mission.path", "A path to follow, in place of waypoints. It has a file or points.",
       declared(path_keys(path))},
      {.path = "mission.path.points.N",
       .help = "A point has x and y, or latitude and longitude. It may also be written [x, y] or "
               "[x, y, speed].",
       .keys = with_place(path_point_keys(path_point)),
       .other_form = "array"},
      {"mission.geofence.keep_in.N.circle", "A circle that the vehicle must stay in.", zone_circle},
      {.path = "mission.geofence.keep_in.N.polygon.N",
       .help = "A corner of an area that the vehicle must stay in; it may also be written [x, y].",
       .keys = zone_corner,
       .other_form = "array"},
      {"mission.geofence.keep_out.N.circle", "A circle that the vehicle must stay out of.",
       zone_circle},
      {.path = "mission.geofence.keep_out.N.polygon.N",
       .help = "A corner of an area that the vehicle must stay out of.",
       .keys = zone_corner,
       .other_form = "array"},
      {.path = "map",
       .help = "An occupancy map; its file's name alone will do.",
       .keys = declared(map_keys(blank.map_source)),
       .other_form = "string"},
      {"obstacles.N.circle", "An obstacle is a circle or a polygon.",
       declared(circle_keys(point, radius))},
      {.path = "obstacles.N.polygon.N",
       .help = "A corner, which may also be written [x, y].",
       .keys = declared(position_keys(point)),
       .other_form = "array"},
      {"lidar", "A planar lidar, which reveals obstacles while the vehicle drives.",
       declared(lidar_keys(blank.lidar.emplace()))},
      {"sim", "The simulated truth, which the controller is never told.",
       joined(declared(sim_keys(blank.sim)), declared(sim_lidar_keys(blank.sim)))},
      {"sim.obstacles.N.circle",
       "An obstacle that only the lidar reveals is a circle or a polygon, as it lies at time 0.",
       declared(circle_keys(point, radius))},
      {.path = "sim.obstacles.N.polygon.N",
       .help = "A corner, which may also be written [x, y].",
       .keys = declared(position_keys(point)),
       .other_form = "array"},
      {"sim.obstacles.N.velocity", "It moves in a straight line, and through other obstacles.",
       declared(velocity_keys(point))},
      {"sim.engine", "The physics; kinematic, if absent.", {}, Engine::kind},
      {"sim.response", "Where the truth differs from vehicle.response.",
       without_defaults(
           joined(declared(response_keys(blank.response, control::platform_traits({}))),
                  aircraft_response))},
      {"hardware", "What hardware mode drives, and how.", declared(hardware_keys(hardware))},
      {"hardware.chassis", "What takes the commands.", declared(chassis_keys(hardware)),
       Chassis::kind},
      {"hardware.pose", "What tells where the vehicle is.",
       declared(pose_handling_keys(hardware.pose_handling)), PoseSource::kind},
      {"hardware.lidar", "What gives the lidar's scans.", {}, ScanSource::kind},
      {"hardware.map", "What gives maps during the run.", {}, GridSource::kind},
      {"hardware.goals", "What gives goal after goal, until Ctrl-C.", {}, GoalSource::kind},
      {"hardware.geofence.polygon.N", "A corner of the area that the vehicle must stay in.",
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
       .help = "The scenario's file, or the scenario itself.",
       .other_form = "string",
       .open = true},
      {"sample.*", "How one key of the scenario is drawn for each trial.", distributions},
      {.path = "variants.*",
       .help = "One variant's changes to the scenario. It may also have a `sample` of its own.",
       .open = true},
      {.path = "sweep.*.N", .help = "One value of a key of the scenario.", .other_form = "any"},
  };
}

}  // namespace vfnav::schema
