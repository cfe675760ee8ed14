// Points on the surfaces that the lidar has seen, and the distance to the nearest of them.
#pragma once

#include <optional>
#include <vector>

#include "map/block_grid.hpp"
#include "map/placed_body.hpp"

namespace vfnav::map {

struct SurfacePoint {
  Vec2 position{};
  double first_seen = 0;     ///< s
  double last_seen = 0;      ///< s
  float breadth = 0;         ///< m: the object that it lies on is at least so wide
  std::uint8_t samples = 1;  ///< how many ranges its position is the mean of
  std::uint8_t misses = 0;   ///< the evidence that it has gone, since it was last seen
};

/// A tree of boxes with three levels: blocks, their 8 × 8 tiles, and each tile's 4 × 4 leaves. A
/// copy is cheap, and does not change with the original.
class SurfacePoints {
 public:
  /// Beyond this many, the farthest blocks are forgotten.
  static constexpr std::size_t most_points = 500'000;

  /// `resolution` is the side of a cell, in m.
  explicit SurfacePoints(double resolution);

  /// m. Each point is a disc, which stands for the surface between it and its neighbours.
  double radius() const { return radius_; }

  /// Each gives the lesser of `limit` and the exact distance in m. That of a position is negative
  /// within a disc, and that of a body is 0 where it overlaps one.
  double distance(Vec2 position, double limit) const;
  double distance(const PlacedBody& body, double limit) const;

  /// Those of all tiles that overlap `region`.
  std::vector<SurfacePoint> gather(const Box& region) const;
  /// Puts `points` in place of what `gather` gave. Of those that share a square a quarter of a cell
  /// wide, the first is kept. What is far from `lidar` is forgotten. It gives the blocks that
  /// were forgotten to keep to `most_points`.
  std::vector<GridIndex> replace(const Box& region, const std::vector<SurfacePoint>& points,
                                 Vec2 lidar);

 private:
  struct Leaf {
    Box box{};
    std::uint32_t begin = 0;  ///< into the tile's points
    std::uint32_t end = 0;
  };
  struct Tile {
    std::vector<Leaf> leaves;
    std::vector<SurfacePoint> points;
  };
  struct Block {
    std::uint64_t filled = 0;  ///< one bit for each tile, row by row
    std::array<Box, 64> boxes{};
    std::array<std::shared_ptr<const Tile>, 64> tiles{};
    Box box{};
    std::size_t points = 0;

    void set(int slot, std::shared_ptr<const Tile> tile);
    void measure();
  };
  class Bins;

  GridIndex tile_of(Vec2 position) const { return floor_index(tiles_per_metre_ * position); }
  template <class Visit>
  void for_each_tile(const Box& region, const Visit& visit) const;
  template <class Shape>
  double search(const Shape& shape, double limit) const;
  template <class Shape>
  static double search_tile(const Shape& shape, const Tile& tile, double least);
  void take_stock(GridIndex middle, std::vector<GridIndex>& forgotten);

  double radius_;
  double tiles_per_metre_;
  BlockGrid<Block> blocks_;
  std::optional<Box> box_;  ///< of all points
};

}  // namespace vfnav::map
