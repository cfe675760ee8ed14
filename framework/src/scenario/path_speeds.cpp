// Turns the speeds of a path's given points into limits along it, and warns where they cannot hold.
#include <fmt/core.h>

#include <algorithm>

#include "control/decision.hpp"
#include "paths/smooth.hpp"
#include "paths/speed_limits.hpp"
#include "scenario/given_path.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// The points that ask for motion. A standstill's speeds are only a receiver's noise.
std::vector<paths::SpeedMark> moving_marks(const GivenPath& given, const paths::Smoothed& path) {
  std::vector<bool> standing(given.points.size());
  for (const paths::Standstill& standstill : path.standstills) {
    for (std::size_t index = standstill.first; index < standstill.end; ++index) {
      standing[index] = true;
    }
  }
  std::vector<paths::SpeedMark> marks;
  for (std::size_t index = 0; index < given.points.size(); ++index) {
    const double speed = given.points[index].speed.value_or(0);
    if (speed <= control::rest_speed || standing[index]) continue;
    // After a start from rest, the first speed holds from the beginning.
    const bool from_start = marks.empty() && given.points.front().speed;
    marks.push_back({from_start ? 0 : path.stations[index], speed, index});
  }
  return marks;
}

/// The first point between two moving ones that has a speed of 0.
std::optional<std::size_t> first_stop(const GivenPath& given,
                                      const std::vector<paths::SpeedMark>& marks) {
  for (std::size_t index = marks.front().point; index < marks.back().point; ++index) {
    if (given.points[index].speed.value_or(unlimited) <= control::rest_speed) return index;
  }
  return std::nullopt;
}

}  // namespace

bool apply_path_speeds(const GivenPath& given, bool closed, double radius, paths::Smoothed& path,
                       Scenario& scenario) {
  const auto warn = [&](std::size_t point, std::string_view message) {
    scenario.warnings.push_back(located(given.where(point), message));
  };
  std::vector<paths::SpeedMark> marks = moving_marks(given, path);
  if (marks.empty()) {
    if (std::ranges::any_of(given.points,
                            [](const auto& point) { return point.speed.has_value(); })) {
      warn(0,
           "every speed of the path is 0, so the speeds are ignored; fill them in, or remove them");
    }
    return false;
  }
  if (const auto stop = first_stop(given, marks)) {
    warn(*stop,
         "the speed here is 0, but the vehicle does not stop along a path; it keeps the previous "
         "speed, here and at any later 0. To stop on the way, use waypoints");
  }
  paths::raise_creeping(marks);

  const Limits& limits = scenario.limits;
  const paths::SpeedMark slowest = *std::ranges::min_element(marks, {}, &paths::SpeedMark::speed);
  if (slowest.speed < limits.min_speed) {
    warn(slowest.point, fmt::format("the speed here, {:.3g} m/s, is below the vehicle's min_speed; "
                                    "at all such points, the vehicle moves at {:g} m/s",
                                    slowest.speed, limits.min_speed));
  } else if (slowest.speed > limits.max_speed) {
    warn(slowest.point,
         fmt::format("even the lowest speed of the path, {:.3g} m/s, is above the vehicle's "
                     "max_speed of {:g} m/s, so the speeds have no effect; if they are not in m/s, "
                     "name their unit in the header, as in 'speed (km/h)'",
                     slowest.speed, limits.max_speed));
  }
  SlowSpeeds slow_speeds(scenario);
  for (paths::SpeedMark& mark : marks) {
    mark.speed = std::max(mark.speed, limits.min_speed);
    slow_speeds.raise(mark.speed, given.where(mark.point));
  }
  paths::limit_speeds(path.points, marks, closed, radius, 3 * scenario.response.speed_lag);
  return true;
}

}  // namespace vfnav::scenario
