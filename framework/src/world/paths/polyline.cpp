#include "paths/polyline.hpp"

#include <algorithm>
#include <limits>

namespace vfnav::paths {

std::vector<PointRun> runs_of(std::span<const Vec2> points, double grain) {
  std::vector<PointRun> runs;
  for (std::size_t first = 0; first < points.size(); first = runs.back().end) {
    Vec2 sum{};
    std::size_t end = first;
    for (; end < points.size() && norm(points[end] - points[first]) < grain; ++end) {
      sum = sum + (points[end] - points[first]);
    }
    runs.push_back({first, end, points[first] + sum / static_cast<double>(end - first)});
  }
  return runs;
}

double Polyline::distance(Vec2 position, double station, double reach, double enough) const {
  const auto segments = std::ssize(points_) - 1;
  const auto own =
      std::upper_bound(stations_.begin() + 1, stations_.end() - 1, station) - stations_.begin() - 1;
  double least = std::numeric_limits<double>::infinity();
  for (const int step : {+1, -1}) {
    double covered = step > 0 ? stations_[own] - station : station - stations_[own + 1];
    for (std::ptrdiff_t count = 0; count < segments && covered < reach && least >= enough;
         ++count) {
      const std::ptrdiff_t unwrapped = own + step * count;
      if (!closed_ && (unwrapped < 0 || unwrapped >= segments)) break;
      const std::ptrdiff_t index = (unwrapped + segments) % segments;
      const Vec2 chord = points_[index + 1] - points_[index];
      const Vec2 offset = position - points_[index];
      const double along =
          chord == Vec2{} ? 0 : std::clamp(dot(offset, chord) / dot(chord, chord), 0.0, 1.0);
      least = std::min(least, norm(offset - along * chord));
      covered += stations_[index + 1] - stations_[index];
    }
  }
  return least;
}

}  // namespace vfnav::paths
