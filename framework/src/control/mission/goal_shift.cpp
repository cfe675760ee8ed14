#include "control/mission/goal_shift.hpp"

#include <tuple>

namespace vfnav::control {

std::optional<PoseError> goal_shift(const MissionSpec& present, const MissionSpec& next) {
  const auto is_one_goal = [](const MissionSpec& mission) {
    return !mission.path && !mission.duration && mission.legs() == 1;
  };
  const auto all_but_pose = [](const Waypoint& goal) {
    return std::tie(goal.has_heading, goal.speed, goal.pause, goal.altitude, goal.radius,
                    goal.max_speed);
  };
  const Waypoint& from = present.waypoints.front();
  const Waypoint& to = next.waypoints.front();
  if (!is_one_goal(present) || !is_one_goal(next) || all_but_pose(from) != all_but_pose(to))
    return std::nullopt;
  PoseError shift = error_from(from.pose, to.pose);
  if (!to.has_heading) shift.heading = 0;
  return shift;
}

bool shift_may_wait(const PoseError& shift, const Goal& goal, Vec2 position, Vec2 planned_from,
                    double turn_radius) {
  constexpr double share = 0.1;  // of the distance; making up for it adds about 1% to the way
  const double last_turn = 5 * turn_radius;  // m, with room to spare
  const double before_it = norm(goal.pose.position - position) - last_turn;
  // The last turn is planned once for the newest goal, just before it begins.
  const bool is_due = before_it <= 0 && before_it > -turn_radius &&
                      norm(goal.pose.position - planned_from) > last_turn;
  return !is_due && (shift.within(goal.tolerance) ||
                     shift.position + turn_radius * shift.heading < share * before_it);
}

}  // namespace vfnav::control
