// What the laws that follow a field's path, rather than its direction, have in common.
#pragma once

#include <algorithm>

#include "vfnav/law.hpp"

namespace vfnav::trackers {

inline void require_path(const Context& context, const std::string& law) {
  const FieldTraits field = context.field->traits();
  if (field.has_path && field.previews) return;
  throw Refusal("type",
                law + " follows a path, which this field does not plan; use the field route");
}

/// s. The default gains scale with it; docs/reference/baselines.md says how they were tuned.
inline double reaction_time(const Context& context) {
  return context.period + context.response.delay + context.response.steering_lag;
}

/// m/s, to first order in the wind.
inline double ground_speed(const State& state) {
  return std::max(0.0, state.speed + dot(state.wind, state.forward));
}

inline LinePoint point_ahead(const Situation& now, double lead) {
  return now.source->point_ahead(now.state.pose.position, now.field, lead);
}

/// From the vehicle to where the path leaves the circle of radius `lookahead` about it. If the
/// whole path is outside that circle, it leads to the nearest point.
inline Vec2 to_lookahead_point(const Situation& now, double lookahead) {
  const Vec2 position = now.state.pose.position;
  Vec2 chord = point_ahead(now, 0).position - position;
  if (norm(chord) >= lookahead) return chord;
  // The first lead is exact on a straight. Newton's method corrects it in a bend.
  double lead = std::sqrt(std::max(0.0, lookahead * lookahead - dot(chord, chord)));
  for (int round = 0; round < 4; ++round) {
    const LinePoint point = point_ahead(now, lead);
    chord = point.position - position;
    const double shortfall = lookahead - norm(chord);
    if (std::abs(shortfall) < 1e-6 * lookahead) break;
    constexpr double least_slope = 0.5;  // keeps the steps short where the path curls back
    lead += shortfall / std::max(least_slope, dot(chord, point.tangent) / lookahead);
  }
  return chord;
}

/// 1/m, of the arc from the vehicle through its lookahead point: 2 y / L².
inline double pursuit_curvature(const Situation& now, double lookahead) {
  const Vec2 chord = to_lookahead_point(now, lookahead);
  const double distance = std::max(norm(chord), lookahead / 2);
  const double left = cross(now.state.forward, chord);
  // A point behind counts as one abeam, so that the vehicle turns round.
  if (dot(now.state.forward, chord) < 0) return std::copysign(2 / distance, left);
  return 2 * left / (distance * distance);
}

}  // namespace vfnav::trackers
