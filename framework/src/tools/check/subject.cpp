#include "check/subject.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugins/installation.hpp"
#include "scenario/duration.hpp"
#include "vfnav/engine.hpp"

namespace vfnav::check {
namespace {

using Assignments = std::vector<std::string>;

/// Keeps the task as hard, in turning radii and in ticks, as it is for the reference's vehicle.
Assignments scaling(const scenario::Scenario& scenario) {
  const Limits& limits = scenario.limits;
  const double radius = 1 / limits.max_curvature;
  const double time = radius / std::min(limits.max_speed, limits.max_yaw_rate * radius);
  if (radius == 1 && time == 1) return {};
  return {fmt::format("rate={:.3g}", std::clamp(scenario.rate / time, 1.0, 1e5)),
          fmt::format("timeout={:.0f}", std::ceil(scenario.timeout * time)),
          fmt::format("mission.tolerance.position={:.3g}",
                      scenario.mission.tolerance.position * radius)};
}

/// Whether the field refuses a leg that has no line.
bool follows_only_paths(const scenario::Scenario& scenario) {
  try {
    scenario.make_field()->begin(
        scenario.mission.leg(0, scenario.start, {.pose = scenario.start}, scenario.limits));
    return false;
  } catch (const Unreachable&) {
    return true;
  }
}

/// In place of the reference's waypoint, for a field that cannot lead to one. Otherwise empty.
Assignments fitting_mission(const scenario::Scenario& scenario) {
  const FieldTraits traits = scenario.make_field()->traits();
  if (traits.needs_goal || scenario.mission.path || scenario.mission.duration) return {};
  if (traits.line_share && follows_only_paths(scenario)) {
    const double side = 20 / scenario.limits.max_curvature;
    return {"mission.waypoints=null",
            fmt::format("mission.path={{points: [[0, 0], [{0:g}, 0], [{1:g}, {0:g}], [{2:g}, "
                        "{0:g}]], max_deviation: {3:g}}}",
                        side, 2 * side, 4 * side, side / 10)};
  }
  if (traits.error_name.empty() || scenario::field_uses_goal(scenario)) return {};
  constexpr double share_of_timeout = 0.03;  // the time to drive 300 turning radii
  return {"mission={waypoints: null, arrival: null, tolerance: {heading: null}}",
          fmt::format("mission.duration={:.0f}", std::ceil(share_of_timeout * scenario.timeout))};
}

Subject load_subject(const plugins::Registry& registry, Assignments own, const Assignments& users) {
  const auto replaces_waypoints = [](std::string_view assignment) {
    return assignment.starts_with("mission") &&
           (assignment.find("duration") != std::string_view::npos ||
            assignment.find("path") != std::string_view::npos);
  };
  if (std::ranges::any_of(users, replaces_waypoints)) own.emplace_back("mission.waypoints=null");
  const auto load = [&] {
    Assignments all = own;
    all.insert(all.end(), users.begin(), users.end());
    return Subject{scenario::load_file(reference_file(), registry, all), all};
  };
  std::ranges::copy(scaling(load().scenario), std::back_inserter(own));
  std::ranges::copy(fitting_mission(load().scenario), std::back_inserter(own));
  return load();
}

}  // namespace

std::filesystem::path reference_file() { return plugins::share_folder() / "reference.yaml"; }

Vec2 Subject::start_centre() const {
  const scenario::Mission& mission = scenario.mission;
  if (mission.path) return mission.path->points->front().position;
  return mission.has_goal() ? mission.goal(0, scenario.start).pose.position : Vec2{};
}

Subject make_subject(const plugins::Registry& registry, const plugins::Entry& entry,
                     const Assignments& assignments) {
  const auto choose = [](std::string_view kind, std::string_view name) {
    return fmt::format("{}={}", kind, name);
  };
  if (entry.exported.kind == Engine::kind) {
    return load_subject(registry, {"vehicle=ackermann", choose("sim.engine", entry.exported.name)},
                        assignments);
  }
  const std::string own = choose(entry.exported.kind, entry.exported.name);
  if (entry.exported.kind == Vehicle::kind) return load_subject(registry, {own}, assignments);

  const std::string_view partner = entry.exported.kind == Field::kind ? Law::kind : Field::kind;
  std::vector<Assignments> pairings{{own}};
  for (const std::string_view name : registry.names(partner)) {
    pairings.insert(name == entry.exported.name ? pairings.begin() : pairings.end(),
                    {own, choose(partner, name)});
  }
  std::exception_ptr first_refusal;
  for (const Assignments& pairing : pairings) {
    try {
      return load_subject(registry, pairing, assignments);
    } catch (const InputError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  std::rethrow_exception(first_refusal);
}

}  // namespace vfnav::check
