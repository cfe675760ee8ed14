#include "control/mission/mission_spec.hpp"

#include "control/mission/headings.hpp"
#include "control/platform/wind_limits.hpp"

namespace vfnav::control {

Goal MissionSpec::goal(std::size_t index, const Pose& origin) const {
  const Waypoint& waypoint = waypoints.at(index);
  Goal goal{waypoint.pose, waypoint.speed, tolerance};
  if (index < headings_from_start && !waypoint.has_heading) {
    const Vec2 step = waypoints.front().pose.position - origin.position;
    const Vec2 entry = norm(step) > tolerance.position ? step / norm(step) : Vec2{};
    goal.pose.heading = heading_between(entry, first_exit, origin.heading);
  }
  return goal;
}

Leg MissionSpec::leg(std::int64_t number, const Pose& origin, const State& start,
                     const Limits& limits, std::optional<double> remaining) const {
  Line line;
  if (path) {
    line = {.points = *path->points,
            .laps = path->closed ? loops : 0,
            // After one loop of an open path, its nearest point is its end.
            .join_nearest = path->join_nearest && number == 0,
            .remaining = remaining};
  }
  return in_wind(
      {.start = start, .goal = goal(waypoint_of(number), origin), .limits = limits, .line = line});
}

}  // namespace vfnav::control
