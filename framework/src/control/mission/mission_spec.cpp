#include "control/mission/mission_spec.hpp"

#include "control/platform/wind_limits.hpp"

namespace vfnav::control {

Leg MissionSpec::leg(std::int64_t number, const State& start, const Limits& limits,
                     std::optional<double> remaining) const {
  Line line;
  if (path) {
    line = {.points = *path->points,
            .laps = path->closed ? loops : 0,
            // After one loop of an open path, its nearest point is its end.
            .join_nearest = path->join_nearest && number == 0,
            .remaining = remaining};
  }
  return in_wind(
      {.start = start, .goal = goal(waypoint_of(number)), .limits = limits, .line = line});
}

}  // namespace vfnav::control
