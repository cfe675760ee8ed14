#include "map/placed_body.hpp"

#include "map/polygon.hpp"

namespace vfnav::map {
namespace {

Vec2 magnitudes(Vec2 a) { return {std::abs(a.x), std::abs(a.y)}; }

/// The squared length of what is positive in `excess`.
double squared_excess(Vec2 excess) {
  const Vec2 gap{std::max(excess.x, 0.0), std::max(excess.y, 0.0)};
  return dot(gap, gap);
}

}  // namespace

PlacedBody::PlacedBody(Vec2 position, Vec2 forward, std::span<const Vec2> footprint)
    : position_(position),
      forward_(forward),
      footprint_(footprint),
      is_rectangle_(footprint.size() == 4) {
  Box box{footprint.front(), footprint.front()};
  Vec2 from = footprint.back();
  for (const Vec2 to : footprint) {
    box = box.with(to);
    is_rectangle_ = is_rectangle_ && (from.x == to.x) != (from.y == to.y);
    from = to;
  }
  is_rectangle_ = is_rectangle_ && footprint[0] != footprint[2] && footprint[1] != footprint[3];
  middle_ = (box.low + box.high) / 2;
  half_size_ = (box.high - box.low) / 2;
}

PlacedBody PlacedBody::seen_from(Vec2 origin, Vec2 axis) const {
  PlacedBody seen = *this;
  seen.position_ = motion::in_frame(axis, position_ - origin);
  seen.forward_ = motion::in_frame(axis, forward_);
  return seen;
}

double PlacedBody::squared_gap_at_least(const Box& box) const {
  const Vec2 shift = middle_.x * forward_ + middle_.y * left_of(forward_);
  const Vec2 reach =
      half_size_.x * magnitudes(forward_) + half_size_.y * magnitudes(left_of(forward_));
  const Vec2 below = (box.low - position_) - shift;
  const Vec2 above = (position_ - box.high) + shift;
  return squared_excess(Vec2{std::max(below.x, above.x), std::max(below.y, above.y)} - reach);
}

double PlacedBody::distance_to_circle(Vec2 centre, double radius, double least) const {
  const Vec2 point = local(centre);
  double gap = std::sqrt(squared_excess(magnitudes(point - middle_) - half_size_)) - radius;
  if (gap < least && !is_rectangle_) gap = signed_distance(footprint_, point) - radius;
  return std::clamp(gap, 0.0, least);
}

/// Two outlines that do not meet are apart, unless one polygon lies wholly inside the other.
double PlacedBody::distance_to_polygon(std::span<const Vec2> corners, double least) const {
  const double before = least * least;
  double squared = before;
  int winding = 0;
  Vec2 from = local(corners.back());
  for (const Vec2 corner : corners) {
    const Vec2 to = local(corner);
    double gap = squared_gap_to_rectangle(from - middle_, to - middle_, squared);
    if (gap < squared && !is_rectangle_) gap = squared_gap_to_outline(from, to);
    if (gap == 0) return 0;
    squared = std::min(squared, gap);
    winding += winding_of_side(footprint_.front(), from, to);
    from = to;
  }
  const bool may_be_inside =
      !is_rectangle_ && squared_excess(magnitudes(from - middle_) - half_size_) == 0;
  if (winding != 0 || (may_be_inside && signed_distance(footprint_, from) < 0)) return 0;
  return squared < before ? std::sqrt(squared) : least;
}

/// From a segment, given from the rectangle's middle, to the solid rectangle. It is exact where it
/// is under `least_squared`. The nearest place is an end of the segment, or else it faces the
/// corner that reaches farthest toward the segment's line.
double PlacedBody::squared_gap_to_rectangle(Vec2 from, Vec2 to, double least_squared) const {
  const Vec2 side = to - from;
  const double between_boxes =
      squared_excess((magnitudes(from + to) - magnitudes(side)) / 2 - half_size_);
  if (between_boxes >= least_squared) return between_boxes;

  const Vec2 normal = cross(side, from) > 0 ? left_of(side) : -left_of(side);
  const Vec2 corner{std::copysign(half_size_.x, normal.x), std::copysign(half_size_.y, normal.y)};
  const double beyond = dot(normal, from - corner);  // times the segment's length
  if (beyond <= 0 && between_boxes == 0) return 0;
  const double along = dot(corner - from, side);
  if (beyond > 0 && along > 0 && along < dot(side, side)) return beyond * beyond / dot(side, side);
  return std::min(squared_excess(magnitudes(from) - half_size_),
                  squared_excess(magnitudes(to) - half_size_));
}

/// It leaves out the distance from `end`, which begins the polygon's next side.
double PlacedBody::squared_gap_to_outline(Vec2 start, Vec2 end) const {
  double least = unlimited;
  Vec2 last = footprint_.back();
  for (const Vec2 corner : footprint_) {
    if (segments_cross(start, end, last, corner)) return 0;
    least = std::min({least, squared_distance_to_segment(start, last, corner),
                      squared_distance_to_segment(corner, start, end)});
    last = corner;
  }
  return least;
}

}  // namespace vfnav::map
