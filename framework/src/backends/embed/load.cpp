#include "embed/load.hpp"

#include "config/builder.hpp"
#include "config/overrides.hpp"
#include "scenario/live_mission.hpp"

namespace vfnav::embed {

scenario::Scenario load(config::Node root, const Navigator::Options& options) {
  std::vector<std::filesystem::path> folders = plugins::default_folders();
  folders.insert(folders.end(), options.plugin_folders.begin(), options.plugin_folders.end());
  const plugins::Registry registry(folders);
  config::apply_assignments(root, options.set);
  try {
    scenario::Scenario loaded =
        scenario::load(root, registry, {.goals = true, .maps = options.takes_maps});
    if (!options.starts_idle && !loaded.mission_spec()) {
      throw InputError(root.locate("mission"),
                       std::string(root.find("mission") ? "mission.waypoints" : "mission") +
                           " is missing; add 'mission: {waypoints: [{x: 10, y: 5}]}', or give "
                           "goals later with the option starts_idle");
    }
    loaded.warnings.insert(loaded.warnings.end(), registry.problems().begin(),
                           registry.problems().end());
    loaded.hardware.reset();  // the program has its own devices, and its own geofence
    return loaded;
  } catch (const InputError& error) {
    // A plugin that is unknown may be one that could not be loaded.
    std::string message = error.what();
    for (const std::string& problem : registry.problems()) message += "\n" + problem;
    throw InputError({}, message);
  }
}

config::Node written(const Navigator::Settings& settings) {
  const std::string origin = "the settings";
  config::Builder root(origin);
  root.word("vehicle.type", settings.vehicle)
      .number("vehicle.wheelbase", settings.wheelbase)
      .number("vehicle.limits.min_speed", settings.min_speed)
      .number("vehicle.limits.max_speed", settings.max_speed)
      .number("vehicle.limits.max_reverse_speed", settings.max_reverse_speed)
      .number("vehicle.limits.max_yaw_rate", settings.max_yaw_rate)
      .number("vehicle.limits.min_turn_radius", settings.min_turn_radius)
      .number("vehicle.limits.max_acceleration", settings.max_acceleration)
      .number("vehicle.clearance", settings.clearance)
      .number("vehicle.response.delay", settings.delay)
      .number("vehicle.response.speed_lag", settings.speed_lag)
      .number("vehicle.response.steering_lag", settings.steering_lag)
      .word("field", settings.field)
      .word("law", settings.law)
      .number("rate", settings.rate)
      .number("mission.tolerance.position", settings.position_tolerance)
      .number("mission.tolerance.heading", settings.heading_tolerance)
      .number("lidar.range", settings.lidar_range);
  if (settings.turn_in_place) root.word("vehicle.turn_in_place", "true");
  if (!settings.footprint.empty()) {
    config::Node corners{.kind = config::Node::Kind::list, .where = {origin}};
    for (const Vec2 corner : settings.footprint) {
      corners.children.push_back(
          config::Builder(origin).number("x", corner.x).number("y", corner.y).take());
    }
    root.node("vehicle.footprint", std::move(corners));
  }
  return root.take();
}

}  // namespace vfnav::embed
