#include <algorithm>
#include <cmath>

#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// s to stop, turn in place by up to half a turn, and start again.
double time_at_corner(const Limits& limits) {
  constexpr double settling = 2;  // s
  return settling + limits.max_speed / limits.max_acceleration + pi / limits.max_yaw_rate;
}

/// s to drive the reference path once, at the highest speeds allowed.
double time_on_path(const std::vector<LinePoint>& points, const Limits& limits) {
  double time = 0;
  for (std::size_t index = 1; index < points.size(); ++index) {
    const LinePoint& from = points[index - 1];
    const double speed =
        std::min({limits.max_speed, from.max_speed, limits.speed_at(from.curvature)});
    const double length = points[index].station - from.station;
    time += length > 0 ? length / speed : time_at_corner(limits);
  }
  return time;
}

}  // namespace

double default_timeout(const Scenario& scenario) {
  // A law may go well under its speed limit, and an aircraft may fly into the wind.
  constexpr double slowness = 3;
  // Turning radii on each leg: a lap of ft_c2vf's circle, with the way onto it.
  constexpr double detour_radii = 40;
  constexpr double least = 600;  // s
  constexpr double most = 1e9;   // s; it keeps the count of ticks exact

  const Mission& mission = scenario.mission;
  if (mission.duration) return std::ceil(*mission.duration) + least;
  const Limits& limits = scenario.limits;
  const auto leg_time = [&](std::int64_t leg) {
    const Goal goal = mission.goal(leg, scenario.start);
    const Waypoint& to = mission.end_of(leg);
    const Waypoint from =
        leg == 0 ? Waypoint{.pose = scenario.start, .altitude = scenario.start_altitude}
                 : mission.end_of(leg - 1);
    // A whole leg may have to be driven in reverse.
    const double in_reverse =
        limits.max_reverse_speed > 0 ? limits.max_reverse_speed : limits.max_speed;
    const double speed = std::min({limits.max_speed, in_reverse, goal.max_speed});
    const double turning_speed = std::min(speed, limits.speed_at(limits.max_curvature));
    const double climb = to.altitude && from.altitude ? std::abs(*to.altitude - *from.altitude) : 0;
    const double straight = std::max(norm(to.pose.position - from.pose.position) / speed,
                                     climb / scenario.max_climb_rate);
    return slowness * straight + detour_radii / limits.max_curvature / turning_speed + to.pause;
  };
  const auto count = std::ssize(mission.waypoints);
  double time = 0;
  for (std::int64_t leg = 0; leg < count; ++leg) time += leg_time(leg);
  for (std::int64_t leg = count; leg < std::min(2 * count - mission.loop_from, mission.legs());
       ++leg) {
    time += (mission.loops - 1) * leg_time(leg);
  }
  if (mission.path) {
    // An open path is also driven back to its start, and a closed one may be joined part-way round.
    const int passes = mission.path->closed ? mission.loops + 1 : 2 * mission.loops - 1;
    time += slowness * passes * time_on_path(*mission.path->points, limits);
  }
  // What only a lidar reveals can force long detours, and ways back out of dead ends.
  constexpr double exploring = 4;
  if (scenario.lidar) time *= exploring;
  return std::clamp(std::ceil(time), least, most);
}

}  // namespace vfnav::scenario
