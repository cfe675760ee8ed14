#include <algorithm>

#include "scenario/duration.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

using config::write_parameters;

void leave_out(Parameters& keys, std::string_view name) {
  std::erase_if(keys, [&](const Parameter& key) { return key.name == name; });
}

config::Node describe_vehicle(Scenario& scenario) {
  config::Node vehicle = scenario.vehicle_choice.describe(*scenario.vehicle);
  const Limits& limits = scenario.limits;
  WrittenLimits written{{.min_speed = limits.min_speed,
                         .max_speed = limits.max_speed,
                         .max_yaw_rate = limits.max_yaw_rate,
                         .max_curvature = limits.max_curvature}};
  describe_body(scenario, vehicle);
  if (limits.max_acceleration < unlimited) written.max_acceleration = limits.max_acceleration;
  if (limits.max_lateral_acceleration < unlimited) {
    written.max_lateral_acceleration = limits.max_lateral_acceleration;
  }
  if (scenario.platform().has_altitude) written.max_climb_rate = scenario.max_climb_rate;
  if (limits.max_reverse_speed > 0) written.max_reverse_speed = limits.max_reverse_speed;
  if (limits.turn_in_place) write_parameters(vehicle, {turn_in_place_key(scenario.limits)});
  write_parameters(vehicle.ensure("limits"), limit_keys(written));
  Parameters response = stated_response_keys(scenario);
  // A stated delay of zero would mean an ideal vehicle.
  std::erase_if(response, [&](const Parameter& key) {
    return scenario.response_unknown && is_timing_key(key.name, scenario.platform());
  });
  write_parameters(vehicle.ensure("response"), response);
  return vehicle;
}

config::Node describe_mission(Mission& mission) {
  config::Node node;
  if (mission.path_source) {
    node.ensure("path").assign(describe_path(*mission.path_source));
  } else if (!mission.goals().empty()) {
    config::Node& list = node.ensure("waypoints");
    list.kind = config::Node::Kind::list;
    for (Waypoint& waypoint : mission.waypoints) {
      Parameters keys = waypoint_keys(waypoint);
      // A derived heading may depend on the measured start, so it is derived again.
      if (!waypoint.has_heading) leave_out(keys, "heading");
      write_parameters(list.children.emplace_back(), keys);
    }
  }
  Parameters keys = mission_keys(mission);
  leave_out_goal_keys(mission, keys);
  // A stated tolerance is kept more strictly than the same value by default.
  if (!mission.position_tolerance_stated) leave_out(keys, "tolerance.position");
  if (!mission.heading_tolerance_stated) leave_out(keys, "tolerance.heading");
  write_parameters(node, keys);
  describe_geofence(mission.geofence, node);
  return node;
}

}  // namespace

config::Node describe(Scenario scenario) {
  const auto field = scenario.make_field();
  const auto law = scenario.make_law(*field);

  config::Node root;
  Parameters top = top_level_keys(scenario);
  // Unless it is stated, each new mission gets a timeout of its own.
  if (scenario.takes_goals && !scenario.mission.timeout) leave_out(top, "timeout");
  write_parameters(root, top);
  root.ensure("vehicle").assign(describe_vehicle(scenario));
  root.ensure("field").assign(scenario.field.describe(*field));
  root.ensure("law").assign(scenario.law.describe(*law));
  if (scenario.origin) write_parameters(root.ensure("origin"), origin_keys(*scenario.origin));
  write_parameters(root.ensure("start"), start_keys(scenario));
  root.ensure("mission").assign(describe_mission(scenario.mission));
  describe_obstacles(scenario, root);
  root.ensure("sim").assign(describe_sim(scenario));
  describe_lidar(scenario, root);
  if (scenario.hardware) root.ensure("hardware").assign(describe_hardware(scenario));
  return root;
}

}  // namespace vfnav::scenario
