#include "check/subject.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugins/installation.hpp"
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

Subject load_subject(const plugins::Registry& registry, const Assignments& own,
                     const Assignments& users) {
  const auto load = [&](const Assignments& scaled) {
    Assignments all = own;
    all.insert(all.end(), scaled.begin(), scaled.end());
    all.insert(all.end(), users.begin(), users.end());
    return Subject{scenario::load_file(reference_file(), registry, all), all};
  };
  return load(scaling(load({}).scenario));
}

}  // namespace

std::filesystem::path reference_file() { return plugins::share_folder() / "reference.yaml"; }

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
