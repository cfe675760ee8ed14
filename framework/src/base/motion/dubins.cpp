#include "motion/dubins.hpp"

#include <algorithm>
#include <limits>

namespace vfnav::motion {
namespace {

// Lengths here are in turning radii, and a side is +1 for a left turn and -1 for a right one.
constexpr double slack = 1e-9;
constexpr double impossible = std::numeric_limits<double>::infinity();

/// The angle turned from one heading to another. Rounding must not make a full circle of none.
double swept(double side, double from, double to) {
  const double angle = wrap_angle(side * (to - from));
  return angle < -slack ? angle + 2 * pi : std::max(angle, 0.0);
}

Vec2 turn_centre(const Pose& pose, double side) {
  return pose.position + side * left_of(unit_vector(pose.heading));
}

double turn_straight_turn(const Pose& from, const Pose& to, double first, double last) {
  const Vec2 between = turn_centre(to, last) - turn_centre(from, first);
  const double sidestep = first - last;
  const double straight_squared = dot(between, between) - sidestep * sidestep;
  if (straight_squared < -slack) return impossible;
  const double straight = std::sqrt(std::max(straight_squared, 0.0));
  const double heading =
      norm(between) < slack ? from.heading : angle_of(between) + std::atan2(sidestep, straight);
  return swept(first, from.heading, heading) + straight + swept(last, heading, to.heading);
}

double three_turns(const Pose& from, const Pose& to, double side) {
  const Vec2 between = turn_centre(to, side) - turn_centre(from, side);
  if (norm(between) > 4) return impossible;
  const double splay = side * (std::acos(norm(between) / 4) + pi / 2);
  const double enter = angle_of(between) + splay;
  const double leave = angle_of(between) - splay;
  return swept(side, from.heading, enter) + swept(-side, enter, leave) +
         swept(side, leave, to.heading);
}

}  // namespace

double dubins_length(const Pose& from, const Pose& to, double radius) {
  const Pose start{{}, from.heading};
  const Pose end{(to.position - from.position) / radius, to.heading};
  double shortest = impossible;
  for (const double side : {1.0, -1.0}) {
    shortest =
        std::min({shortest, turn_straight_turn(start, end, side, side),
                  turn_straight_turn(start, end, side, -side), three_turns(start, end, side)});
  }
  return shortest * radius;
}

}  // namespace vfnav::motion
