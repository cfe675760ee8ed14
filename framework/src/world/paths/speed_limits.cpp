#include "paths/speed_limits.hpp"

#include <algorithm>

namespace vfnav::paths {

void raise_creeping(std::vector<SpeedMark>& marks) {
  constexpr double creeping_speed = 0.1;  // m/s
  constexpr double meant_length = 1;      // m; a recorded start is over well within this
  const auto creeps = [&](const SpeedMark& mark) { return mark.speed < creeping_speed; };
  for (auto first = marks.begin(); first != marks.end();) {
    first = std::find_if(first, marks.end(), creeps);
    if (first == marks.end()) break;
    const auto end = std::find_if_not(first, marks.end(), creeps);
    const double length = (end == marks.end() ? marks.back() : *end).station - first->station;
    const bool steady = end - first > 1 && std::all_of(first, end, [&](const SpeedMark& mark) {
                          return mark.speed == first->speed;
                        });
    for (; first != end; ++first) {
      if (length < meant_length && !steady) first->speed = creeping_speed;
    }
  }
}

void limit_speeds(std::vector<LinePoint>& points, const std::vector<SpeedMark>& marks, bool closed,
                  double radius, double settling_time) {
  const double length = points.back().station;
  const double margin = 0.05 * radius;  // for the error in a mark's station
  const auto limit = [&](double from, double to, double speed) {
    const double early = margin + settling_time * speed;
    auto point = std::ranges::upper_bound(points, from - early, {}, &LinePoint::station);
    if (point != points.begin()) --point;
    for (; point != points.end() && point->station <= to + margin; ++point) {
      point->max_speed = std::min(point->max_speed, speed);
    }
  };
  // Between close marks the lower speed holds all the way, so a profile that a race line samples
  // is never exceeded. Between far ones, the vehicle does not crawl for the whole segment.
  constexpr double lead_time = 1;  // s
  const auto limit_between = [&](const SpeedMark& from, const SpeedMark& to, double shift) {
    const double lead = std::max(radius, lead_time * from.speed);
    limit(from.station, to.station + shift, from.speed);
    limit(std::max(from.station, to.station + shift - lead), to.station + shift, to.speed);
  };
  for (std::size_t index = 1; index < marks.size(); ++index) {
    limit_between(marks[index - 1], marks[index], 0);
  }
  if (!closed) return limit(marks.back().station, length, marks.back().speed);
  limit_between(marks.back(), marks.front(), length);
  limit_between({marks.back().station - length, marks.back().speed}, marks.front(), 0);
}

}  // namespace vfnav::paths
