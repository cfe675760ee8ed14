// The search's heuristic: the cost to a target around the obstacles, for a disc that could turn on
// the spot. It is Dijkstra's algorithm on a grid, carried only as far as it is asked.
#pragma once

#include <cstdint>
#include <queue>
#include <vector>

#include "free_space.hpp"

namespace vfnav::route {

class Heuristic {
 public:
  /// The grid covers the obstacles and both ends, with room to turn. `space` must outlive it.
  Heuristic(const FreeSpace& space, Vec2 target, Vec2 other_end);

  /// Unlimited where the disc and its margin have no way to the target, and beyond the grid.
  double cost_from(Vec2 position);

 private:
  struct Cell {
    float cost = std::numeric_limits<float>::infinity();
    float per_metre = 0;  ///< 0 until it is looked at; infinite if blocked
  };
  using Entry = std::pair<float, std::uint32_t>;

  /// 0, which is a blocked cell of the border, for a position beyond the grid.
  std::uint32_t index_of(Vec2 position) const;
  float per_metre(std::uint32_t index);
  void settle_next();

  const FreeSpace* space_;
  Vec2 corner_;
  double side_;  ///< m, of a cell
  std::uint32_t columns_;
  std::uint32_t rows_;
  std::vector<Cell> cells_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier_;
};

}  // namespace vfnav::route
