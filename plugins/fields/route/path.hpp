// A path whose position, heading and curvature are all continuous.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "clothoid.hpp"
#include "vfnav/field.hpp"

namespace vfnav::route {

/// Where a position stands against a path.
struct Projection {
  PathPoint point{};      ///< the path's point abreast of the position
  double offset = 0;      ///< m to the path's left
  double station = 0;     ///< m along the path; negative before its start
  std::size_t index = 0;  ///< the hint for the next search
};

/// The highest speed from a station on, until the next such limit.
struct SpeedLimit {
  double station = 0;        ///< m
  double speed = unlimited;  ///< m/s
};

/// A chain of clothoids, which goes straight on beyond both of its ends.
class Path {
 public:
  Path() : Path(PathPoint{}) {}
  explicit Path(const PathPoint& start);

  void append(const Piece& piece);
  void append(std::span<const Piece> pieces);
  /// `next` is where a clothoid of this `length` leads, in a turn of a fraction of a radian.
  void append(const PathPoint& next, double length, double max_speed = unlimited);
  /// `more` begins where this ends.
  void append(const Path& more);
  void reserve(std::size_t more_stretches);

  /// The same path, with a stretch beginning at each of `limits`, which are in order.
  Path with_speed_limits(std::span<const SpeedLimit> limits) const;

  double length() const { return bends_.back().station; }
  const PathPoint& end() const { return knots_.back(); }
  PathPoint at(double station) const;

  /// Walks from `hint`, an earlier foot's index or 0, to the nearest foot along the path. So a path
  /// that crosses itself is kept in order, and the cost does not grow with its length.
  Projection project(Vec2 position, std::size_t hint) const;

  /// At a `station` that is not before the stretch `hint`.
  double curvature_at(double station, std::size_t hint) const;

  /// The point `lead` m beyond `foot`, or behind it if `lead` is negative. The cost grows with
  /// `lead`, and not with the path's length.
  LinePoint point_ahead(const Projection& foot, double lead) const;

  std::span<const Bend> bends_from(std::size_t index) const {
    return std::span(bends_).subspan(index);
  }

 private:
  /// Stretch i runs from knot i to knot i + 1; the last is the straight beyond the end.
  std::vector<PathPoint> knots_;
  std::vector<Bend> bends_;
};

}  // namespace vfnav::route
