// Drives a way past a polyline, as the mission will judge it.
#pragma once

#include "polyline.hpp"

namespace vfnav::route {

struct Passage {
  double area = 0;         ///< m² between the way and the legs, each by its weight
  std::size_t missed = 0;  ///< points that it does not pass closely enough, in their order
};

/// The way must pass the points from `first` up to, but not including, `end`. It is probed about
/// three times in `radius`. If `stations` is given, it gets the m along the way of each pass.
Passage drive_past(const Polyline& line, PathPoint from, const Connection& way, std::size_t first,
                   std::size_t end, double radius, std::vector<double>* stations = nullptr);

}  // namespace vfnav::route
