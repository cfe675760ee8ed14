#include "free_space.hpp"

#include <algorithm>

namespace vfnav::route {

FreeSpace::FreeSpace(const Settings& settings, Vec2 start, Vec2 goal)
    : settings_(settings), inflation_radius_(4 * settings.margin) {
  for (const Vec2 end : {start, goal}) {
    // An estimated start may even seem to touch. It must still be able to leave.
    const double room = gap(end) - std::max(std::abs(gap(end)), 1e-3 * settings.margin) / 2;
    if (room < settings.margin) close_ends_.push_back({end, room});
  }
}

double FreeSpace::margin_at(Vec2 position) const {
  double margin = settings_.margin;
  for (const End& end : close_ends_) {
    if (norm(position - end.position) * settings_.usual.curvature < 2) {
      margin = std::min(margin, end.margin);
    }
  }
  return margin;
}

double FreeSpace::cost_per_metre(double gap) const {
  const double nearness = std::clamp(1 - gap / inflation_radius_, 0.0, 1.0);
  return 1 + 2 * nearness * nearness;
}

/// Every swing of the steering costs a little, which straightens a route's wiggles.
double FreeSpace::steering_cost(double curvature, const Piece& piece) const {
  constexpr double above_rounding = 1 + 1e-6;
  const PlanSettings& usual = settings_.usual;
  const double swing = std::abs(piece.end_curvature - curvature);
  const bool abrupt = swing > above_rounding * usual.sharpness * piece.length;
  const bool tight = std::abs(piece.end_curvature) > above_rounding * usual.curvature;
  return (abrupt ? 0.5 : 0.1) * swing / (usual.curvature * usual.curvature) +
         (tight ? piece.length : 0);
}

/// Between two probes h apart, the gap sags by at most h² (1 / clearance + κ) / 8. Near an obstacle
/// the stride keeps that under a twentieth of the gap; in the open it is the distance known free.
double FreeSpace::stride_from(double gap, double bend) const {
  const double sag = (1 / settings_.clearance + bend) / 8;
  return std::max(
      gap - inflation_radius_,
      std::sqrt(std::clamp(gap, 1e-3 * inflation_radius_, inflation_radius_) / (20 * sag)));
}

std::optional<double> FreeSpace::first_obstruction(const Path& path, double wanted) const {
  const double bend = 2 * settings_.usual.curvature;
  for (double station = 0;;) {
    const Vec2 position = path.at(station).position;
    const double here = gap(position);
    if (here < std::max(wanted, margin_at(position))) return station;
    if (station == path.length()) return std::nullopt;
    station = std::min(path.length(), station + stride_from(here, bend));
  }
}

double FreeSpace::follow(PathPoint& point, std::span<const Piece> way, double most) const {
  double cost = 0;
  double here = gap(point.position);
  for (const Piece& piece : way) {
    cost += steering_cost(point.curvature, piece);
    const double sharpness = (piece.end_curvature - point.curvature) / piece.length;
    const double bend = std::max(std::abs(point.curvature), std::abs(piece.end_curvature));
    for (double left = piece.length; left > 0;) {
      const double stride = std::min({left, stride_from(here, bend), 1 / bend});
      point = advance(point, sharpness, stride);
      const double next = gap(point.position);
      cost += stride * (cost_per_metre(here) + cost_per_metre(next)) / 2;
      if (next < margin_at(point.position) || cost > most) return unlimited;
      here = next;
      left -= stride;
    }
    point.curvature = piece.end_curvature;
  }
  return cost;
}

}  // namespace vfnav::route
