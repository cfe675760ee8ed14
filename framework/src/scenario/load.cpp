#include <fmt/core.h>

#include "config/overrides.hpp"
#include "config/values.hpp"
#include "config/yaml.hpp"
#include "scenario/duration.hpp"
#include "scenario/keys.hpp"
#include "scenario/live_mission.hpp"
#include "scenario/readers.hpp"
#include "scenario/signals.hpp"
#include "text/input_files.hpp"

namespace vfnav::scenario {
namespace {

/// Before anything else, since a newer file's keys would only confuse.
void check_version(const config::Section& root) {
  int version = format_version;
  if (const config::Node* node = root.node().find("version")) {
    config::read_value(*node, {.name = "version", .value = &version, .range = positive});
  }
  if (version > format_version) {
    root.refuse("version", fmt::format("this vfnav reads scenario versions up to {}, not {}; "
                                       "upgrade vfnav",
                                       format_version, version));
  }
}

void read_start(const config::Section& start, Scenario& scenario) {
  scenario.start_speed = scenario.limits.min_speed;
  start.read(start_keys(scenario));
  check_speed(start, scenario.start_speed, scenario.limits);
}

/// Reversing and turning in place are segments of a planned path.
void warn_of_unused_abilities(const config::Section& vehicle, const Field& field,
                              const Scenario& scenario) {
  if (field.traits().has_path) return;
  const auto warn = [&](std::string_view key, std::string_view ability) {
    vehicle.warn(key, fmt::format("the field '{}' plans no path, so the vehicle will not {}; use "
                                  "the field route, or remove this key",
                                  scenario.field.name(), ability));
  };
  if (scenario.limits.max_reverse_speed > 0) warn("limits.max_reverse_speed", "reverse");
  if (scenario.limits.turn_in_place) warn("turn_in_place", "turn in place");
}

Scenario read_scenario(const config::Node& root, const plugins::Registry& registry,
                       LiveInputs live) {
  Scenario scenario{.inputs = text::InputFiles::current()};
  const config::Section top(root, "", scenario.warnings);
  if (root.kind == config::Node::Kind::empty) {
    top.refuse("", "the file is empty; a scenario needs vehicle, field, law and mission");
  }
  if (top.has("scenario")) top.refuse("scenario", "this is a study; give it to 'vfnav study'");
  check_version(top);
  scenario.takes_goals = live.goals;
  scenario.takes_maps = live.maps;
  top.read(top_level_keys(scenario), {"vehicle", "field", "law", "start", "mission", "origin",
                                      "map", "obstacles", "lidar", "sim", "hardware"});
  if (top.has("origin")) top.child("origin").read(origin_keys(scenario.origin.emplace()));
  expect_live_sources(top, scenario);

  read_vehicle(top.child("vehicle", "ackermann"), registry, scenario);
  complete_response(top, registry, scenario);
  check_limits_above_dead_band(top, scenario.response.dead_band, scenario);
  read_obstacles(top, scenario);
  read_lidar(top, scenario);
  scenario.field = plugins::Choice(registry, Field::kind, top.child("field", "ft_c2vf"));
  scenario.law = plugins::Choice(registry, Law::kind, top.child("law", "saturation_free"));
  const auto field = scenario.make_field(&scenario.warnings);
  const auto law = scenario.make_law(*field, &scenario.warnings);
  signal_columns(scenario, *field, *law);
  warn_of_unused_abilities(top.child("vehicle"), *field, scenario);

  read_start(top.optional("start"), scenario);
  warn_of_close_start(top, scenario);
  scenario.mission.field_plans_ahead = field->traits().plans_ahead;
  const config::Section mission =
      scenario.takes_goals ? top.optional("mission")
                           : top.child("mission", "{waypoints: [{x: 10, y: 5, heading: 0}]}");
  read_mission(mission, *law, scenario);
  if (!top.has("timeout")) scenario.timeout = default_timeout(scenario);
  check_duration_against_timeout(top, scenario);
  // A stated timeout holds for each later mission too.
  if (top.has("timeout") && scenario.takes_goals) scenario.mission.timeout = scenario.timeout;
  scenario.sim.obstacle_guard = top.has("hardware") || scenario.lidar;
  read_sim(top.optional("sim"), registry, scenario);
  read_hidden_obstacles(top, scenario);
  warn_of_wind(mission, scenario);
  read_hardware(top, registry, scenario);
  read_blocked_timeout(top.optional("mission"), scenario);
  return scenario;
}

Scenario read_or_explain(const config::Node& root, const plugins::Registry& registry,
                         LiveInputs live) {
  try {
    return read_scenario(root, registry, live);
  } catch (const config::UnknownKey& error) {
    // The key may be in another file, such as a chassis profile.
    if (root.find(config::join_keys(error.entry().path, error.entry().key)) == nullptr) throw;
    refuse_unknown_key(error, registry);
  }
}

}  // namespace

Scenario load(const config::Node& root, const plugins::Registry& registry) {
  return load(root, registry, LiveInputs{});
}

Scenario load(const config::Node& root, const plugins::Registry& registry, LiveInputs live) {
  const text::InputFiles::Scope reading(std::make_shared<text::InputFiles>());
  return read_or_explain(root, registry, live);
}

Scenario load_file(const std::filesystem::path& file, const plugins::Registry& registry,
                   const std::vector<std::string>& assignments) {
  const text::InputFiles::Scope reading(std::make_shared<text::InputFiles>());
  config::Node root = config::read_yaml(file);
  config::apply_assignments(root, assignments);
  return read_or_explain(root, registry, {});
}

}  // namespace vfnav::scenario
