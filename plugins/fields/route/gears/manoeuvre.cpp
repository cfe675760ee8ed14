#include "manoeuvre.hpp"

#include <algorithm>
#include <utility>

#include "motion/arc.hpp"

namespace vfnav::route {
namespace {

bool stops_between(const Step& step, const Step& next) {
  return needs_stop(step.gear, step.end_curvature, next.gear, next.start_curvature);
}

}  // namespace

Gear opposite(Gear gear) {
  if (gear == Gear::turn_in_place) return gear;
  return gear == Gear::forward ? Gear::reverse : Gear::forward;
}

DriveState opposite(const DriveState& state) {
  return {state.point, state.gear ? std::optional(opposite(*state.gear)) : std::nullopt};
}

Manoeuvre steps_of(std::span<const Piece> pieces, double curvature, Gear gear) {
  Manoeuvre steps;
  steps.reserve(pieces.size());
  for (const Piece& piece : pieces) {
    steps.push_back({gear, piece.length,
                     sign_of(gear) * std::exchange(curvature, piece.end_curvature),
                     sign_of(gear) * piece.end_curvature});
  }
  return steps;
}

Step part_of(const Step& step, double from, double to) {
  return {step.gear, (to - from) * step.length,
          std::lerp(step.start_curvature, step.end_curvature, from),
          std::lerp(step.start_curvature, step.end_curvature, to), (to - from) * step.turn};
}

Manoeuvre retraced(Manoeuvre steps) {
  std::ranges::reverse(steps);
  for (Step& step : steps) {
    step = {opposite(step.gear), step.length, step.end_curvature, step.start_curvature, -step.turn};
  }
  return steps;
}

PathPoint end_of(PathPoint from, const Step& step) {
  if (step.gear == Gear::turn_in_place) {
    return {from.position, unit_vector(angle_of(from.tangent) + step.turn), 0};
  }
  const double distance = sign_of(step.gear) * step.length;
  if (step.start_curvature == step.end_curvature) {
    const motion::Arc arc(distance * step.end_curvature);
    from = {from.position + arc.chord(from.tangent, distance), arc.end_direction(from.tangent)};
  } else if (step.length > 0) {
    const double sharpness = (step.end_curvature - step.start_curvature) / distance;
    const double bend = std::max(std::abs(step.start_curvature), std::abs(step.end_curvature));
    const int parts = 1 + static_cast<int>(bend * step.length / 2);
    from.curvature = step.start_curvature;
    for (int part = 0; part < parts; ++part) from = advance(from, sharpness, distance / parts);
  }
  from.curvature = step.end_curvature;
  return from;
}

PathPoint end_of(PathPoint from, std::span<const Step> steps) {
  for (const Step& step : steps) from = end_of(from, step);
  return from;
}

double length_of(std::span<const Step> steps) {
  double length = 0;
  for (const Step& step : steps) length += step.length;
  return length;
}

void append(Manoeuvre& steps, std::span<const Step> more) {
  steps.insert(steps.end(), more.begin(), more.end());
}

bool needs_stop(Gear gear, double curvature, Gear next_gear, double next_curvature) {
  constexpr double rounding = 1e-7;  // 1/m
  return gear != next_gear ||
         (gear != Gear::turn_in_place && std::abs(next_curvature - curvature) > rounding);
}

int count_stops(std::span<const Step> steps) {
  int count = 0;
  for (std::size_t index = 1; index < steps.size(); ++index) {
    if (stops_between(steps[index - 1], steps[index])) ++count;
  }
  return count;
}

double GearCosts::extra(std::span<const Step> steps) const {
  double cost = 0;
  const Step* before = nullptr;
  for (const Step& step : steps) {
    cost += step.gear == Gear::turn_in_place ? turn * std::abs(step.turn)
                                             : (per_metre(step.gear) - 1) * step.length;
    if (before != nullptr && stops_between(*before, step)) cost += stop(before->gear, step.gear);
    before = &step;
  }
  return cost;
}

double GearCosts::at_ends(const DriveState& from, std::span<const Step> steps,
                          const DriveState& to) const {
  const auto between = [&](std::optional<Gear> gear, double curvature, std::optional<Gear> next,
                           double next_curvature) {
    return gear && next && needs_stop(*gear, curvature, *next, next_curvature) ? stop(*gear, *next)
                                                                               : 0;
  };
  if (steps.empty()) return between(from.gear, from.point.curvature, to.gear, to.point.curvature);
  return between(from.gear, from.point.curvature, steps.front().gear,
                 steps.front().start_curvature) +
         between(steps.back().gear, steps.back().end_curvature, to.gear, to.point.curvature);
}

}  // namespace vfnav::route
