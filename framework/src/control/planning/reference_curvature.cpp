#include "control/planning/reference_curvature.hpp"

#include <algorithm>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {

double reference_curvature(const Field& field, const Leg& leg) noexcept {
  constexpr int most_steps = 5000;  // for a curve that never comes by the goal
  const double reach = 0.1 / leg.limits.max_curvature;
  double largest = 0;
  try {
    Vec2 position = leg.start.pose.position;
    double progress = 0;
    const Series series(leg);
    for (int index = 0; index < most_steps; ++index) {
      const FieldSample here = field.sample(position, progress);
      if (!std::isfinite(here.along + here.direction.x + here.direction.y)) break;
      const double distance = norm(series.last.pose.position - position);
      if (distance <= reach && index > 0 && series.count == 1) break;
      largest = std::max(largest, std::abs(here.along));
      // Along the chord of the arc that the field has here.
      if (series.count > 1 && here.remaining <= reach) break;
      const double step = series.count > 1 ? 2 * reach : std::max(reach, 0.01 * distance);
      const Vec2 chord = here.direction + step * here.along / 2 * left_of(here.direction);
      position = position + step / norm(chord) * chord;
      progress = here.progress;
    }
  } catch (...) {
    return largest;
  }
  return largest;
}

}  // namespace vfnav::control
