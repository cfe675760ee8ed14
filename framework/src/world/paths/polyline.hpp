// Points joined by straight segments.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::paths {

/// The points from `first` up to, and not including, `end`.
struct PointRun {
  std::size_t first = 0;
  std::size_t end = 0;
  Vec2 mean{};
};

/// Splits the points into runs, each of which stays within `grain` m of its first.
std::vector<PointRun> runs_of(std::span<const Vec2> points, double grain);

class Polyline {
 public:
  /// `stations` rise, in m. A closed polyline ends with its first point again.
  Polyline(std::vector<Vec2> points, std::vector<double> stations, bool closed)
      : points_(std::move(points)), stations_(std::move(stations)), closed_(closed) {}

  /// m from the segments within `reach` m of `station`, since another part may pass nearby. The
  /// search ends early at any distance below `enough`.
  double distance(Vec2 position, double station, double reach, double enough) const;

 private:
  std::vector<Vec2> points_;
  std::vector<double> stations_;
  bool closed_;
};

}  // namespace vfnav::paths
