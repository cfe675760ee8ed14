#include "control/mission/headings.hpp"

namespace vfnav::control {
namespace {

/// For each place, the unit vector to the next one that is more than `same` away from it, if any.
std::vector<std::optional<Vec2>> ways_on(const std::vector<Vec2>& places, bool wraps, double same) {
  const std::size_t count = places.size();
  std::vector<std::optional<Vec2>> ways(count);
  std::optional<Vec2> way;
  for (std::size_t index = wraps ? 2 * count - 1 : count - 1; index-- > 0;) {
    const Vec2 step = places[(index + 1) % count] - places[index % count];
    if (norm(step) > same) way = step / norm(step);
    ways[index % count] = way;
  }
  return ways;
}

}  // namespace

double heading_between(Vec2 entry, Vec2 exit, double otherwise) {
  if (norm(entry + exit) > 1e-6) return angle_of(entry + exit);
  // There and straight back: the middle of a left U-turn.
  return norm(entry) > 0 ? angle_of(left_of(entry)) : otherwise;
}

void derive_headings(MissionSpec& mission, const Pose& expected_start) {
  std::vector<Waypoint>& waypoints = mission.waypoints;
  const bool repeats = mission.loops > 1 && std::ssize(waypoints) > mission.loop_from + 1;
  const bool wraps = repeats && mission.loop_from == 0;
  std::vector<Vec2> places;
  places.reserve(waypoints.size() + 1);
  for (const Waypoint& waypoint : waypoints) places.push_back(waypoint.pose.position);
  if (repeats && !wraps) places.push_back(mission.end_of(std::ssize(waypoints)).pose.position);
  const auto onward = ways_on(places, wraps, mission.tolerance.position);
  const auto back = ways_on({places.rbegin(), places.rend()}, wraps, mission.tolerance.position);

  mission.first_exit = onward.front().value_or(Vec2{});
  mission.headings_from_start = 0;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const std::optional<Vec2>& backward = back[places.size() - 1 - index];
    if (!backward) mission.headings_from_start = index + 1;
    if (waypoints[index].has_heading) continue;
    waypoints[index].pose.heading =
        backward ? heading_between(-*backward, onward[index].value_or(Vec2{}), 0)
                 : mission.goal(static_cast<std::int64_t>(index), expected_start).pose.heading;
  }
}

}  // namespace vfnav::control
