#include "swerves.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

/// The blocked stretches, in order. Those that are too close together to return between are joined.
std::vector<Swerve> blocked_stretches(const FreeSpace& space, const PathPoint& leg, double from,
                                      double to, double radius) {
  constexpr double least_stride = 0.125;  // radii
  constexpr double least_apart = 2;       // radii
  std::vector<Swerve> stretches;
  for (double along = from; along < to;) {
    const Vec2 position = leg.position + along * leg.tangent;
    const double spare = space.gap({position, leg.tangent}) - space.margin_at(position);
    const double stride = least_stride * radius;
    if (spare < stride / 2) {
      if (stretches.empty() || along - stretches.back().end > least_apart * radius)
        stretches.push_back({.begin = along});
      stretches.back().end = along;
    }
    along += std::max(spare, stride);
  }
  return stretches;
}

/// The nearest parallel on that side that is free, with a little to spare for the turns onto it.
std::optional<double> free_offset(const FreeSpace& space, const PathPoint& leg,
                                  const Swerve& stretch, double side, double radius) {
  constexpr int steps = 12;
  const double step = side * radius / 4;
  const auto is_free_at = [&](int count) {
    const PathPoint probe{leg.position + (stretch.begin - radius / 2) * leg.tangent +
                              count * step * left_of(leg.tangent),
                          leg.tangent};
    return space.is_free_ahead(probe, stretch.end - stretch.begin + radius);
  };
  for (int count = 1; count <= steps; ++count) {
    if (is_free_at(count)) return step * (is_free_at(count + 1) ? count + 1 : count);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<Swerve>> find_swerves(const FreeSpace& space, Vec2 from, Vec2 to,
                                                double driven, double radius) {
  constexpr double room_at_an_end = 3;  // radii, to turn off the leg or onto it
  const double length = norm(to - from);
  const PathPoint leg{from, (to - from) / length};
  std::vector<Swerve> swerves =
      blocked_stretches(space, leg, std::max(driven, 0.0), length, radius);
  for (Swerve& swerve : swerves) {
    if (std::min(swerve.begin, length - swerve.end) < room_at_an_end * radius) return std::nullopt;
    for (const double side : {1, -1}) {
      if (const auto offset = free_offset(space, leg, swerve, side, radius))
        swerve.offsets.push_back(*offset);
    }
    if (swerve.offsets.empty()) return std::nullopt;
  }
  return swerves;
}

}  // namespace vfnav::route
