// Points, segments and polygons in the plane.
#pragma once

#include <algorithm>
#include <span>

#include "vfnav/motion.hpp"

namespace vfnav::map {

inline double squared_distance_to_segment(Vec2 point, Vec2 from, Vec2 to) {
  const Vec2 side = to - from;
  const Vec2 offset = point - from;
  const double share = to == from ? 0 : std::clamp(dot(offset, side) / dot(side, side), 0.0, 1.0);
  const Vec2 gap = offset - share * side;
  return dot(gap, gap);
}

/// Whether each segment has its ends strictly on either side of the other.
inline bool segments_cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
  return cross(b - a, c - a) * cross(b - a, d - a) < 0 &&
         cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

/// What one side of a polygon adds to the number of times that it winds round `point`.
inline int winding_of_side(Vec2 point, Vec2 from, Vec2 to) {
  if ((from.y <= point.y) == (to.y <= point.y)) return 0;
  const double side = cross(to - from, point - from);
  return from.y < to.y ? static_cast<int>(side > 0) : -static_cast<int>(side < 0);
}

/// m from the polygon's outline; negative inside, which is wherever the outline winds round.
inline double signed_distance(std::span<const Vec2> corners, Vec2 point) {
  double least = unlimited;
  int winding = 0;
  Vec2 from = corners.back();
  for (const Vec2 to : corners) {
    least = std::min(least, squared_distance_to_segment(point, from, to));
    winding += winding_of_side(point, from, to);
    from = to;
  }
  return winding == 0 ? std::sqrt(least) : -std::sqrt(least);
}

}  // namespace vfnav::map
