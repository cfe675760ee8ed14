#include "body.hpp"

#include <algorithm>
#include <utility>

#include "vfnav/motion.hpp"

namespace vfnav::route {
namespace {

/// m from `point` to the polygon's outline; 0 outside it.
double depth_in(std::span<const Vec2> polygon, Vec2 point) {
  double depth = unlimited;
  double winding = 0;
  Vec2 before = polygon.back();
  for (const Vec2 corner : polygon) {
    const Vec2 from = std::exchange(before, corner);
    depth = std::min(depth, distance_to_segment(point, from, corner));
    winding += angle_between(from - point, corner - point);
  }
  return std::abs(winding) > pi ? depth : 0;
}

}  // namespace

Body::Body(double clearance, std::span<const Vec2> footprint)
    : footprint_(footprint), radius_(clearance), core_radius_(clearance) {
  if (is_disc()) return;
  Box box{footprint.front(), footprint.front()};
  for (const Vec2 corner : footprint) {
    box = box.with(corner);
    extent_ = {std::max(extent_.x, std::abs(corner.x)), std::max(extent_.y, std::abs(corner.y))};
  }
  // Of discs that are about as large, the one nearest to the pose swings least in a turn.
  constexpr int cells = 32;
  double best = -unlimited;
  for (int column = 1; column < cells; ++column) {
    for (const double across : {0.5, 0.25, 0.75}) {
      const Vec2 centre{std::lerp(box.low.x, box.high.x, static_cast<double>(column) / cells),
                        std::lerp(box.low.y, box.high.y, across)};
      const double depth = depth_in(footprint, centre);
      const double merit = depth - 0.01 * norm(centre);
      if (depth == 0 || merit <= best) continue;
      best = merit;
      core_ = centre;
      core_radius_ = depth;
    }
  }
  if (best == -unlimited) {  // a thin frame, of which a corner is still a part
    core_ = footprint.front();
    core_radius_ = 0;
  }
}

}  // namespace vfnav::route
