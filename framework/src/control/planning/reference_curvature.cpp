#include "control/planning/reference_curvature.hpp"

#include <algorithm>
#include <utility>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {
namespace {

constexpr int most_steps = 5000;  // for a curve that never comes by the goal

/// `step` m along the chord of the arc that the field has `here`.
Vec2 step_along(const FieldSample& here, double step) {
  const Vec2 chord = here.direction + step * here.along / 2 * left_of(here.direction);
  return step / norm(chord) * chord;
}

/// Each segment is followed from its planned start until its end is within one `step`, in m.
double largest_on_segments(const Field& field, Vec2 start, double step) {
  double largest = 0;
  for (const PathSegment& segment : field.segments()) {
    Vec2 position = std::exchange(start, segment.end.position);
    if (segment.gear == Gear::turn_in_place) continue;
    double progress = segment.progress;
    for (int index = 0; index < most_steps; ++index) {
      const FieldSample here = field.sample(position, progress);
      if (!std::isfinite(here.along + here.direction.x + here.direction.y)) break;
      largest = std::max(largest, std::abs(here.along));
      if (here.remaining <= step || norm(segment.end.position - position) <= step) break;
      position = position + step_along(here, step);
      progress = here.progress;
    }
  }
  return largest;
}

}  // namespace

double reference_curvature(const Field& field, const Leg& leg, bool has_goal) noexcept {
  const double reach = 0.1 / leg.limits.max_curvature;
  double largest = 0;
  try {
    Vec2 position = leg.start.pose.position;
    if (!field.segments().empty()) return largest_on_segments(field, position, reach);
    double progress = 0;
    const Series series(leg);
    for (int index = 0; index < most_steps; ++index) {
      const FieldSample here = field.sample(position, progress);
      if (!std::isfinite(here.along + here.direction.x + here.direction.y)) break;
      const double distance = has_goal ? norm(series.last.pose.position - position) : 0;
      if (has_goal && distance <= reach && index > 0 && series.count == 1) break;
      largest = std::max(largest, std::abs(here.along));
      if (series.count > 1 && here.remaining <= reach) break;
      const double step = series.count > 1 ? 2 * reach : std::max(reach, 0.01 * distance);
      position = position + step_along(here, step);
      progress = here.progress;
    }
  } catch (...) {
    return largest;
  }
  return largest;
}

}  // namespace vfnav::control
