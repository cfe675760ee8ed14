// A footprint at a pose, and its exact distance to the nearest of the shapes that it is shown.
#pragma once

#include <span>

#include "motion/frames.hpp"
#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::map {

/// It works in the body's own frame, so coordinates far from the origin cost no precision. Polygons
/// are solid, may be concave, and may wind either way. Nothing here allocates.
class PlacedBody {
 public:
  /// `forward` is a unit vector. `footprint` must outlive this.
  PlacedBody(Vec2 position, Vec2 forward, std::span<const Vec2> footprint);

  /// The same body, as seen from a frame whose x axis is the unit vector `axis`.
  PlacedBody seen_from(Vec2 origin, Vec2 axis) const;

  /// Each gives the lesser of `least` and the distance in m, which is 0 where the two overlap.
  double distance_to_polygon(std::span<const Vec2> corners, double least) const;
  double distance_to_circle(Vec2 centre, double radius, double least) const;

  /// m², never more than the squared distance to anything within `box`.
  double squared_gap_at_least(const Box& box) const;

  Vec2 forward() const { return forward_; }
  std::span<const Vec2> footprint() const { return footprint_; }
  /// Where a point of the body's frame lies.
  Vec2 place(Vec2 point) const {
    return position_ + (point.x * forward_ + point.y * left_of(forward_));
  }

  /// The rectangle about the footprint, in the body's frame.
  Vec2 middle() const { return middle_; }
  Vec2 half_size() const { return half_size_; }
  /// Whether the footprint is that rectangle.
  bool is_rectangle() const { return is_rectangle_; }

 private:
  /// Into the body's frame.
  Vec2 local(Vec2 point) const { return motion::in_frame(forward_, point - position_); }
  double squared_gap_to_rectangle(Vec2 from, Vec2 to, double least_squared) const;
  double squared_gap_to_outline(Vec2 start, Vec2 end) const;

  Vec2 position_;
  Vec2 forward_;
  std::span<const Vec2> footprint_;
  Vec2 middle_;
  Vec2 half_size_;
  bool is_rectangle_;
};

}  // namespace vfnav::map
