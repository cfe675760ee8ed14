// Seeded bodies, obstacles and maps.
#pragma once

#include "map/obstacle_map.hpp"
#include "support/support.hpp"

namespace vfnav::test {

inline map::Occupancy random_map(Random& random, double occupied_share) {
  map::Occupancy map{.resolution = random.log_uniform(0.02, 2),
                     .origin = random.pose(50),
                     .width = static_cast<std::size_t>(random.uniform(1, 45)),
                     .height = static_cast<std::size_t>(random.uniform(1, 45))};
  while (map.cells.size() < map.width * map.height) {
    map.cells.push_back(random.uniform(0, 1) < occupied_share ? map::Cell::occupied
                                                              : map::Cell::free);
  }
  return map;
}

inline std::vector<Vec2> rectangle(Vec2 low, Vec2 high) {
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

/// A rectangle along the axes, or a star that is mostly concave. It winds either way.
inline std::vector<Vec2> random_polygon(Random& random, Vec2 centre, double size) {
  const auto reach = [&] { return size * random.uniform(0.1, 1); };
  std::vector<Vec2> corners;
  if (random.uniform(0, 1) < 0.4) {
    corners = rectangle(centre - Vec2{reach(), reach()}, centre + Vec2{reach(), reach()});
  } else {
    for (double angle = 0; angle < 2 * pi - 0.1; angle += random.uniform(0.2, 2)) {
      corners.push_back(centre + reach() * unit_vector(angle));
    }
  }
  if (random.uniform(0, 1) < 0.5) std::reverse(corners.begin(), corners.end());
  return corners;
}

}  // namespace vfnav::test
