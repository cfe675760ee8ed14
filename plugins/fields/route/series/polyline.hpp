// The goals of one plan, joined by straight legs. Leg i leads to point i.
#pragma once

#include <optional>
#include <vector>

#include "swerves.hpp"

namespace vfnav::route {

/// In radii of the usual turn: the circle that takes the place of a tighter curve. It leaves some
/// steering to join its points with.
inline constexpr double wide_circle = 1.1;

struct Polyline {
  struct Point {
    Vec2 position{};
    std::optional<Vec2> tangent{};  ///< if it has a heading
    bool stop = false;
    Tolerance allowed{};  ///< by which a path may miss it
    double station = 0;   ///< m along the legs; a leg that need not be kept to counts as short
    /// How much it matters to keep to the leg that leads here: 1 for most, and 0 for not at all.
    double weight = 0;
    /// The path is planned through it. Other points lie so close to those that they are only
    /// checked.
    bool key = false;
    /// The directions in which it is best entered and left. They are unit vectors.
    Vec2 entry{1, 0};
    Vec2 exit{1, 0};
    /// The curve through it and its neighbours.
    PathPoint on_curve{};
    /// m by which that curve is too tight for the usual turn, where its points lie close together.
    double widening = 0;
    std::vector<Swerve> swerves{};  ///< on the leg that leads here
    bool blocked = false;  ///< the straight line from the key point before needs more than swerves
  };

  /// `radius` is that of the usual turn, in m. `space` is null without obstacles.
  Polyline(const Leg& leg, double radius, const FreeSpace* space);

  /// Makes key points of the first points that are none. False if there were none.
  bool add_key_points();

  Vec2 start_of_leg(std::size_t index) const {
    return index > 0 ? points[index - 1].position : origin;
  }
  /// m from the leg, which is a segment.
  double distance_to_leg(std::size_t index, Vec2 position) const;

  std::vector<Point> points;
  Vec2 origin;               ///< where leg 0 begins
  std::size_t passed = 0;    ///< the first points, which are within reach of the start
  std::size_t path_end = 0;  ///< the first stop, or else the last point
  double start_station = 0;  ///< of the vehicle, abreast of it on the first leg
};

}  // namespace vfnav::route
