#include "motion/dubins.hpp"

#include <algorithm>
#include <limits>

namespace vfnav::motion {
namespace {

// Lengths here are in turning radii, and a side is +1 for a left turn and -1 for a right one.
constexpr double slack = 1e-9;
constexpr DubinsPath impossible{std::numeric_limits<double>::infinity()};

/// The angle turned from one heading to another. Rounding must not make a full circle of none.
double swept(double side, double from, double to) {
  const double angle = wrap_angle(side * (to - from));
  return angle < -slack ? angle + 2 * pi : std::max(angle, 0.0);
}

DubinsPath path_of(double first, double straight, double middle, double last) {
  return {std::abs(first) + straight + std::abs(middle) + std::abs(last), first, middle, last};
}

/// `between` leads from the centre of the first turn to that of the last.
DubinsPath turn_straight_turn(double from, double to, Vec2 between, double first, double last) {
  const double sidestep = first - last;
  const double straight_squared = dot(between, between) - sidestep * sidestep;
  if (straight_squared < -slack) return impossible;
  const double straight = std::sqrt(std::max(straight_squared, 0.0));
  const double heading =
      norm(between) < slack ? from : angle_of(straight * between + sidestep * left_of(between));
  return path_of(first * swept(first, from, heading), straight, 0, last * swept(last, heading, to));
}

DubinsPath three_turns(double from, double to, Vec2 between, double side) {
  if (norm(between) > 4) return impossible;
  const double splay = side * (std::acos(norm(between) / 4) + pi / 2);
  const double bearing = angle_of(between);
  const double enter = bearing + splay;
  const double leave = bearing - splay;
  return path_of(side * swept(side, from, enter), 0, -side * swept(-side, enter, leave),
                 side * swept(side, leave, to));
}

}  // namespace

DubinsPath dubins_path(const Pose& from, const Pose& to, double radius) {
  const Vec2 offset = (to.position - from.position) / radius;
  const Vec2 from_left = left_of(unit_vector(from.heading));
  const Vec2 to_left = left_of(unit_vector(to.heading));
  DubinsPath shortest = impossible;
  for (const double side : {1.0, -1.0}) {
    const Vec2 same = offset + side * (to_left - from_left);
    const Vec2 other = offset - side * (to_left + from_left);
    for (const DubinsPath& path : {turn_straight_turn(from.heading, to.heading, same, side, side),
                                   turn_straight_turn(from.heading, to.heading, other, side, -side),
                                   three_turns(from.heading, to.heading, same, side)}) {
      if (path.length < shortest.length) shortest = path;
    }
  }
  shortest.length *= radius;
  return shortest;
}

double dubins_length(const Pose& from, const Pose& to, double radius) {
  return dubins_path(from, to, radius).length;
}

}  // namespace vfnav::motion
