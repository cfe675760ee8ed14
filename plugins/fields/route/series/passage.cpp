#include "passage.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

bool faces_its_way(const Polyline::Point& point, Vec2 tangent) {
  return !point.tangent || dot(*point.tangent, tangent) >= std::cos(point.allowed.heading);
}

/// How far back the point was passed, if that was within the last `step`, or it is near and behind.
std::optional<double> passed_ago(const Polyline::Point& point, const PathPoint& here, double step) {
  const Vec2 offset = point.position - here.position;
  const double ago = -dot(offset, here.tangent);
  if (ago < 0) return std::nullopt;
  const double aside = std::abs(cross(here.tangent, offset) - here.curvature * ago * ago / 2);
  const double miss = ago <= step ? std::min(aside, norm(offset)) : norm(offset);
  const double back = std::min(ago, step);
  const Vec2 tangent = here.tangent - here.curvature * back * left_of(here.tangent);
  return miss <= point.allowed.position && faces_its_way(point, tangent / norm(tangent))
             ? std::optional(back)
             : std::nullopt;
}

}  // namespace

Passage drive_past(const Polyline& line, PathPoint from, const Connection& way, std::size_t first,
                   std::size_t end, double radius, std::vector<double>* stations) {
  constexpr double most_probes = 16;  // on a piece; only a straight is long enough to need more
  Passage passage;
  double station = 0;
  std::size_t next = first;
  for (const Piece& piece : way.pieces()) {
    const int probes =
        static_cast<int>(std::min(most_probes, std::ceil(3 * piece.length / radius)));
    const double step = piece.length / probes;
    const double sharpness = (piece.end_curvature - from.curvature) / piece.length;
    for (int probe = 0; probe < probes; ++probe) {
      const Vec2 before = from.position;
      from = advance(from, sharpness, step);
      station += step;
      const std::size_t leg_before = next;
      for (; next < end; ++next) {
        const std::optional<double> ago = passed_ago(line.points[next], from, step);
        if (!ago) break;
        if (stations != nullptr) stations->push_back(station - *ago);
      }
      passage.area += step / 2 *
                      (line.points[leg_before].weight * line.distance_to_leg(leg_before, before) +
                       line.points[next].weight * line.distance_to_leg(next, from.position));
    }
  }
  // What is within reach at the end is passed as the vehicle drives on, or as it stops.
  for (; next < end; ++next) {
    const Polyline::Point& point = line.points[next];
    if (norm(point.position - from.position) > point.allowed.position ||
        !faces_its_way(point, from.tangent))
      ++passage.missed;
    if (stations != nullptr) stations->push_back(station);
  }
  return passage;
}

}  // namespace vfnav::route
