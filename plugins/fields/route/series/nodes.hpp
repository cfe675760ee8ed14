// The poses that a path through a polyline may be put together from.
#pragma once

#include <vector>

#include "../steering_range.hpp"
#include "polyline.hpp"

namespace vfnav::route {

struct Node {
  enum class Kind {
    start,
    on_leg,
    at_point,
    any_heading  ///< the last point, entered however the way to it ends
  };

  Kind kind = Kind::start;
  PathPoint pose{};
  double station = 0;         ///< m, on the polyline's scale
  std::size_t next = 0;       ///< the first point that has not been passed here
  double final_straight = 0;  ///< m driven straight into it
  double penalty = 0;         ///< m added to the cost of a path through it

  /// The first point that a way to this node need not pass by itself.
  std::size_t own_point() const { return kind == Kind::on_leg ? next : next - 1; }
};

/// In order of their stations, from the start. With `hard`, a stop may lose its final straight.
/// `space` is null without obstacles.
std::vector<Node> list_nodes(const Polyline& line, const PathPoint& start,
                             const SteeringRange& range, bool hard, const FreeSpace* space);

}  // namespace vfnav::route
