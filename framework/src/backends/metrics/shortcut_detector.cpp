#include "metrics/shortcut_detector.hpp"

#include <fmt/core.h>

namespace vfnav::metrics {

void ShortcutDetector::add_arrival(const control::MissionSpec& mission, int waypoint,
                                   double driven) {
  // A pattern is at least this long. A single rounded corner is not one.
  constexpr double least_radii = 2;
  constexpr std::size_t least_legs = 3;
  if (warning_ || !mission.field_plans_ahead) return;
  const Vec2 position = mission.waypoints[waypoint].pose.position;
  const double drawn =
      recent_.empty() ? 0 : recent_.back().drawn + norm(position - recent_.back().position);
  recent_.push_back({waypoint, position, drawn, driven});
  const auto is_enough_from = [&](std::size_t first) {
    return recent_.size() > first + least_legs &&
           drawn - recent_[first].drawn >= least_radii * turn_radius_;
  };
  while (is_enough_from(1)) recent_.pop_front();
  const Pass& first = recent_.front();
  if (!is_enough_from(0) || 3 * (driven - first.driven) > drawn - first.drawn) return;
  warning_ = fmt::format(
      "waypoints {} to {} counted as reached after only {:.1f} m of their {:.1f} m of legs, "
      "because they lie within about one turning radius ({:.1f} m) of each other; to visit each, "
      "set mission.tolerance.position, or make the pattern larger",
      first.waypoint, waypoint, driven - first.driven, drawn - first.drawn, turn_radius_);
}

}  // namespace vfnav::metrics
