#include "scenario/duration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "process/crash_report.hpp"

namespace vfnav::scenario {
namespace {

constexpr auto goal_keys = std::to_array<std::string_view>(
    {"loops", "loop_from", "arrival", "approaches", "tolerance.heading", "tolerance.altitude"});

using Directions = std::array<Vec2, 2>;

/// At two points near the start, with the field planned for `goal`, whose position is in turning
/// radii from the start. They are NaN if that fails: the run will meet the failure, and name it.
Directions directions_near_start(const Scenario& scenario, const Pose& goal, double time) {
  const Limits& limits = scenario.limits;
  const Pose& start = scenario.start;
  const auto near_start = [&](Vec2 radii) { return start.position + radii / limits.max_curvature; };
  const process::CrashNote note({.describe = [&](process::Crash& crash) {
    crash.blame(process::plugin_label(scenario.field.entry().exported),
                "while it was sampled near the start");
  }});
  try {
    const auto field = scenario.make_field();
    field->begin({.start = {.pose = start, .forward = unit_vector(start.heading)},
                  .goal = {{near_start(goal.position), goal.heading}, limits.min_speed},
                  .limits = limits});
    const auto at = [&](Vec2 radii) {
      return field->sample_at(near_start(radii), 0, time).direction;
    };
    return {at({0.3, 0.2}), at({-2.1, 3.3})};
  } catch (...) {
    return {Vec2{std::nan(""), 0}};
  }
}

bool differ(const Directions& first, const Directions& second) {
  return norm(first[0] - second[0]) + norm(first[1] - second[1]) > 1e-9;
}

void check_field_without_goal(const config::Section& mission, const Scenario& scenario) {
  const FieldTraits traits = scenario.make_field()->traits();
  if (traits.needs_goal) {
    mission.refuse(
        "duration",
        fmt::format(
            "the field '{}' needs a goal, and this mission has only a duration; {}, or use "
            "a field that needs none ('vfnav new field NAME --template orbit' writes one)",
            scenario.field.name(),
            traits.line_share ? "add a path, give waypoints instead" : "give waypoints instead"));
  }
  if (!traits.depends_on_time &&
      differ(directions_near_start(scenario, {}, 0), directions_near_start(scenario, {}, 1.7))) {
    mission.warn("duration",
                 fmt::format("the field '{}' changes with time in sample_at, but that is never "
                             "called; set depends_on_time in its traits()",
                             scenario.field.name()));
  }
  if (!field_uses_goal(scenario)) return;
  mission.warn("duration",
               fmt::format("the field '{}' depends on its goal, and this mission has none, so it "
                           "is given the pose from which the vehicle starts",
                           scenario.field.name()));
}

}  // namespace

void read_duration(const config::Section& mission, const Law& law, Scenario& scenario) {
  if (mission.has("waypoints")) {
    mission.refuse("duration",
                   "give waypoints or a duration, not both; to limit the time for the waypoints, "
                   "use timeout");
  }
  if (scenario.mission.has_goal()) return;
  for (const std::string_view key : goal_keys) {
    if (!mission.has(key)) continue;
    mission.warn(key, fmt::format("mission.{} has no effect, because this mission has no goal and "
                                  "ends after its duration",
                                  key));
  }
  scenario.mission.loops = 1;
  scenario.mission.loop_from = 0;
  if (scenario.mission.path) return;

  check_field_without_goal(mission, scenario);
  scenario.mission.waypoints = {{.pose = scenario.start, .speed = scenario.limits.min_speed}};
  scenario.law.vet(mission.node(), [&] {
    law.check_goal(scenario.mission.goal(0, scenario.start), scenario.limits);
  });
}

void check_duration_against_timeout(const config::Section& top, const Scenario& scenario) {
  if (scenario.mission.has_goal() || scenario.timeout >= scenario.mission.duration) return;
  top.refuse("timeout", fmt::format("the timeout of {:g} s is shorter than mission.duration, so "
                                    "the mission could never be completed; remove it",
                                    scenario.timeout));
}

void leave_out_goal_keys(const Mission& mission, Parameters& keys) {
  if (mission.has_goal()) return;
  std::erase_if(keys,
                [](const Parameter& key) { return std::ranges::count(goal_keys, key.name) > 0; });
}

bool field_uses_goal(const Scenario& scenario) {
  return differ(directions_near_start(scenario, {{9, 4}, 1}, 0),
                directions_near_start(scenario, {{-7, -6}, -2}, 0));
}

}  // namespace vfnav::scenario
