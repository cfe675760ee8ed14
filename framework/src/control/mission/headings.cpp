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

void fill_in_headings(MissionSpec& mission, const std::vector<bool>& stated, const Pose& start) {
  const bool wraps = mission.loops > 1 && mission.waypoints.size() > 1;
  std::vector<Vec2> places;
  if (!wraps) places.push_back(start.position);
  for (const Waypoint& waypoint : mission.waypoints) places.push_back(waypoint.pose.position);
  const auto onward = ways_on(places, wraps, mission.tolerance.position);
  const auto back = ways_on({places.rbegin(), places.rend()}, wraps, mission.tolerance.position);

  for (std::size_t index = 0; index < mission.waypoints.size(); ++index) {
    if (stated[index]) continue;
    const std::size_t place = wraps ? index : index + 1;
    const Vec2 in = -back[places.size() - 1 - place].value_or(Vec2{});
    const Vec2 out = onward[place].value_or(Vec2{});
    double& heading = mission.waypoints[index].pose.heading;
    if (norm(in + out) > 1e-6) {
      heading = angle_of(in + out);
    } else if (norm(in) > 0) {
      heading = angle_of(left_of(in));  // there and straight back: the middle of a left U-turn
    } else {
      heading = start.heading;
    }
  }
}

}  // namespace vfnav::control
