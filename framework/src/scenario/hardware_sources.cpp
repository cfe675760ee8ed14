// `hardware.lidar`, `hardware.map` and `hardware.goals`.
#include "scenario/readers.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::scenario {
namespace {

/// The key of each is its plugin's kind.
std::array<std::pair<std::string_view, plugins::Choice*>, 3> sources_of(Hardware& hardware) {
  return {{{ScanSource::kind, &hardware.lidar},
           {GridSource::kind, &hardware.map},
           {GoalSource::kind, &hardware.goals}}};
}

void check_takes_goals(const config::Section& top, const Scenario& scenario) {
  if (!scenario.platform().on_wheels || scenario.limits.min_speed > 0) {
    top.refuse("hardware.goals",
               "a vehicle must be able to stand still while it waits for a goal, and this one "
               "cannot; remove hardware.goals, or vehicle.limits.min_speed");
  }
  if (scenario.mission.path || scenario.mission.duration) {
    top.refuse("hardware.goals",
               "goals cannot be combined with a mission.path or a mission.duration; remove one of "
               "the two");
  }
  if (scenario.geofence()) return;
  top.warn("hardware.goals",
           "there is no geofence, so whoever can send a goal can send the vehicle anywhere; add "
           "hardware.geofence");
}

}  // namespace

// A simulation drives the scenario's own waypoints, and ends.
void expect_live_sources(const config::Section& top, Scenario& scenario) {
  if (top.has("hardware.map")) scenario.takes_maps = true;
  if (top.has("hardware.goals") && (scenario.mode == "hardware" || !top.has("mission.waypoints")))
    scenario.takes_goals = true;
}

void read_live_sources(const config::Section& top, const plugins::Registry& registry,
                       Scenario& scenario) {
  const config::Section section = top.child("hardware");
  for (const auto& [kind, choice] : sources_of(*scenario.hardware)) {
    if (!section.has(kind)) continue;
    *choice = plugins::Choice(registry, kind, section.child(kind, "{type: ros2}"));
    choice->make<LiveSource>(scenario.context(), &scenario.warnings);
  }
  if (section.has("goals")) check_takes_goals(top, scenario);
  if (scenario.lidar && !section.has("lidar")) {
    refuse_on_hardware(top.node().locate("lidar"),
                       "no device gives this lidar's scans; add hardware.lidar, such as {type: "
                       "ros2, topic: /scan}, or remove this block",
                       scenario);
  }
}

void describe_live_sources(Scenario& scenario, config::Node& hardware) {
  for (const auto& [kind, choice] : sources_of(*scenario.hardware)) {
    if (choice->name().empty()) continue;
    hardware.ensure(kind).assign(choice->describe(*choice->make<LiveSource>(scenario.context())));
  }
}

}  // namespace vfnav::scenario
