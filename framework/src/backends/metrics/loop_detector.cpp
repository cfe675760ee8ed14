#include "metrics/loop_detector.hpp"

#include <fmt/core.h>

#include <utility>

namespace vfnav::metrics {

void LoopDetector::add_arrival(const control::MissionSpec& mission, const WaypointResult& reached,
                               Vec2 position, double driven) {
  constexpr double close_radii = 4;  // from further away, every pose has a path without a loop
  constexpr double least_turn = 1.5 * pi;
  constexpr std::size_t most_warnings = 5;
  const double distance = norm(position - std::exchange(leg_start_, position));
  const double length = driven - std::exchange(driven_before_, driven);
  const bool looped = std::exchange(turned_, 0) >= least_turn && length > 2 * distance &&
                      distance < close_radii * turn_radius_;
  // Other fields circle by design, and so does a mission that repeats one waypoint.
  const bool by_design = !mission.field_plans_ahead || mission.path ||
                         (mission.waypoints.size() == 1 && mission.loops > 1);
  if (!looped || by_design || reached.approaches > 1) return;
  if (!looped_.insert(reached.waypoint).second || looped_.size() > most_warnings + 1) return;

  if (looped_.size() > most_warnings) {
    warnings_.emplace_back("more waypoints needed a loop; only the first ones are named");
    return;
  }
  const bool has_heading = mission.waypoints[reached.waypoint].has_heading;
  warnings_.push_back(fmt::format(
      "{} needed a loop: it was {:.1f} m away and took {:.1f} m to reach, because the "
      "vehicle cannot turn tighter than {:.1f} m; move it further away or more nearly ahead, {}or "
      "give it a larger radius",
      mission.title_of(reached.waypoint), distance, length, turn_radius_,
      has_heading ? "leave out its heading, " : ""));
}

}  // namespace vfnav::metrics
