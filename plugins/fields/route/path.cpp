#include "path.hpp"

#include <algorithm>

#include "motion/arc.hpp"

namespace vfnav::route {
namespace {

/// rad. A stretch this gentle has one foot for any position nearby, and a short series.
constexpr double most_turn_per_stretch = 0.2;

double ahead_of(const PathPoint& point, Vec2 position) {
  return dot(position - point.position, point.tangent);
}

}  // namespace

Path::Path(const PathPoint& start) : knots_{start}, bends_(1) {}

void Path::append(const Piece& piece) {
  if (piece.length <= 0) return;
  const double first = end().curvature;
  const double change = piece.end_curvature - first;
  const double turn = std::max(std::abs(first), std::abs(piece.end_curvature)) * piece.length;
  const int count = 1 + static_cast<int>(turn / most_turn_per_stretch);
  const double step = piece.length / count;
  const double sharpness = change / piece.length;
  for (int index = 1; index <= count; ++index) {
    PathPoint next = advance(end(), sharpness, step);
    next.tangent = next.tangent / norm(next.tangent);
    next.curvature = index == count ? piece.end_curvature : first + change * index / count;
    append(next, step);
  }
}

void Path::append(const PathPoint& next, double length, double max_speed) {
  Bend& bend = bends_.back();
  bend.curvature = std::max(std::abs(end().curvature), std::abs(next.curvature));
  bend.sharpness = (next.curvature - end().curvature) / length;
  bend.max_speed = max_speed;
  bends_.push_back({.station = bend.station + length});
  knots_.push_back(next);
}

void Path::append(const Path& more) {
  for (std::size_t index = 1; index < more.knots_.size(); ++index) {
    const Bend& bend = more.bends_[index - 1];
    append(more.knots_[index], more.bends_[index].station - bend.station, bend.max_speed);
  }
}

Path Path::with_speed_limits(std::span<const SpeedLimit> limits) const {
  constexpr double shortest = 1e-6;  // m; a shorter stretch's sharpness would be mostly rounding
  Path limited(knots_.front());
  double speed = unlimited;
  for (std::size_t index = 1; index < knots_.size(); ++index) {
    const double end = bends_[index].station;
    for (; !limits.empty() && limits.front().station < end - shortest; limits = limits.subspan(1)) {
      const double length = limits.front().station - limited.length();
      if (length > shortest) limited.append(at(limits.front().station), length, speed);
      speed = limits.front().speed;
    }
    if (end > limited.length()) limited.append(knots_[index], end - limited.length(), speed);
  }
  return limited;
}

void Path::reserve(std::size_t more_stretches) {
  knots_.reserve(knots_.size() + more_stretches);
  bends_.reserve(bends_.size() + more_stretches);
}

void Path::append(std::span<const Piece> pieces) {
  for (const Piece& piece : pieces) append(piece);
}

PathPoint Path::at(double station) const {
  const auto after = std::ranges::upper_bound(bends_, station, {}, &Bend::station);
  if (after == bends_.begin() || after == bends_.end()) {
    const bool before = after == bends_.begin();
    const PathPoint& edge = before ? knots_.front() : end();
    const double beyond = before ? station : station - length();
    return {edge.position + beyond * edge.tangent, edge.tangent, edge.curvature};
  }
  const auto index = static_cast<std::size_t>(after - bends_.begin()) - 1;
  return advance(knots_[index], bends_[index].sharpness, station - bends_[index].station);
}

Projection Path::project(Vec2 position, std::size_t hint) const {
  const std::size_t last = knots_.size() - 1;
  std::size_t index = std::min(hint, last);
  while (index < last && ahead_of(knots_[index + 1], position) >= 0) ++index;
  while (index > 0 && ahead_of(knots_[index], position) < 0) --index;

  PathPoint point = knots_[index];
  double along = ahead_of(point, position);
  if (index == last || along < 0 || bends_[index].curvature == 0) {
    point.position = point.position + along * point.tangent;
  } else {
    // The foot lies between two knots. Interpolate, then let Newton's method finish.
    const double span = bends_[index + 1].station - bends_[index].station;
    double step = span * along / (along - ahead_of(knots_[index + 1], position));
    along = 0;
    for (int round = 0; round < 8 && std::abs(step) > 1e-10 * span; ++round) {
      along += step;
      if (round > 0 && std::abs(step) < 1e-4 * span) {
        // So short a step is the last, and its series ends after two terms.
        const double curvature = point.curvature + bends_[index].sharpness * step;
        const double turn = (point.curvature + curvature) / 2 * step;
        const Vec2 left = left_of(point.tangent);
        point = {point.position + step * (point.tangent + turn / 2 * left),
                 (1 - turn * turn / 2) * point.tangent + turn * left, curvature};
        break;
      }
      if (bends_[index].sharpness == 0) {  // an arc has a closed form, which is quicker
        const motion::Arc arc(point.curvature * step);
        point.position = point.position + arc.chord(point.tangent, step);
        point.tangent = arc.end_direction(point.tangent);
      } else {
        point = advance(point, bends_[index].sharpness, step);
      }
      const double squeeze = 1 - point.curvature * cross(point.tangent, position - point.position);
      step = std::clamp(ahead_of(point, position) / std::max(squeeze, 0.1), -along, span - along);
    }
  }
  return {.point = point,
          .offset = cross(point.tangent, position - point.position),
          .station = bends_[index].station + along,
          .index = index};
}

double Path::curvature_at(double station, std::size_t hint) const {
  while (hint + 1 < bends_.size() && bends_[hint + 1].station <= station) ++hint;
  return knots_[hint].curvature +
         bends_[hint].sharpness * std::max(0.0, station - bends_[hint].station);
}

LinePoint Path::point_ahead(const Projection& foot, double lead) const {
  const double station = foot.station + lead;
  const std::size_t last = knots_.size() - 1;
  std::size_t index = foot.index;
  while (index < last && bends_[index + 1].station <= station) ++index;
  while (index > 0 && bends_[index].station > station) --index;

  const Bend& bend = bends_[index];
  const PathPoint& knot = knots_[index];
  const double along = station - bend.station;
  const PathPoint point = index == last || along < 0
                              ? PathPoint{knot.position + along * knot.tangent, knot.tangent, 0}
                              : advance(knot, bend.sharpness, along);
  return {point.position, point.tangent, point.curvature, station, bend.max_speed};
}

}  // namespace vfnav::route
