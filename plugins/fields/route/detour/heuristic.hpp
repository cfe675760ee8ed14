// The search's heuristic: the cost to a target around the obstacles, for a disc that could turn on
// the spot. It is Dijkstra's algorithm on a grid, carried only as far as it is asked.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "free_space.hpp"

namespace vfnav::route {

class Heuristic {
 public:
  /// The grid covers the obstacles and both ends, with room to turn. `space` must outlive it.
  /// Cells are left out if no way between the ends can pass them for less than `most_cost`.
  Heuristic(const FreeSpace& space, Vec2 target, Vec2 other_end, double most_cost = unlimited);

  /// For the other end. It keeps what is known of the cells, which takes most of the time.
  Heuristic reversed() const;

  /// Unlimited where the disc and its margin have no way to the target, and beyond the grid.
  double cost_from(Vec2 position);
  /// The centres of the cells on the cheapest way from `position`; empty if there is none.
  std::vector<Vec2> way_from(Vec2 position);
  double cell_side() const { return side_; }  ///< m

 private:
  struct Cell {
    float cost = std::numeric_limits<float>::infinity();  ///< in sides of a cell
    float per_metre = 0;  ///< 0 until it is looked at; infinite if blocked
  };

  /// 0, which is a blocked cell of the border, for a position beyond the grid.
  std::uint32_t index_of(Vec2 position) const;
  Vec2 centre_of(std::uint32_t index) const;
  bool is_too_far(std::uint32_t index, float cost) const;
  void start_at_target();
  bool may_have_room(Vec2 centre, double side, double gap, double margin, int halvings) const;
  float per_metre(std::uint32_t index);
  void settle_next_bucket();

  const FreeSpace* space_;
  Vec2 target_;
  Vec2 other_end_;
  double most_cost_;
  Vec2 corner_;
  double side_;  ///< m, of a cell
  std::uint32_t columns_;
  std::uint32_t rows_;
  std::vector<Cell> cells_;
  /// The frontier, by the whole part of its costs (Dial, 1969). No step costs under 1, so the cells
  /// of one bucket may be settled in any order, and none costs over 7, so the buckets form a ring.
  std::array<std::vector<std::uint32_t>, 8> buckets_;
  std::size_t waiting_ = 1;  ///< in all buckets
  std::uint32_t settled_below_ = 0;
};

}  // namespace vfnav::route
