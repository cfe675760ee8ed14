// The cells that beams have crossed, or on which the body has stood: one bit for each.
#pragma once

#include <optional>

#include "map/block_grid.hpp"
#include "map/body.hpp"

namespace vfnav::map {

class ObstacleMap;
class Sweep;

/// A cell counts as under the body if its centre is. A copy is cheap, and does not change with the
/// original.
class KnownSpace {
 public:
  /// `resolution` is the side of a cell, in m.
  explicit KnownSpace(double resolution) : resolution_(resolution) {}

  // Each of these also forgets what is far from the place that it is given.
  void add(const Sweep& sweep);
  void add(const Body& body, const Pose& pose);
  void forget(GridIndex block) { blocks_.put(block, nullptr); }

  /// Whether a cell under the body is neither known here nor free on `mapped`, which may be null.
  bool covers_unknown(const Body& body, const Pose& pose, const ObstacleMap* mapped) const;

  /// It holds all that is known. Nothing before the first `add`.
  const std::optional<Box>& bounds() const { return bounds_; }

 private:
  static constexpr int side = 1 << block_bits;
  /// Row by row, 64 cells to a word.
  using Block = std::array<std::uint64_t, std::size_t{side} * side / 64>;
  class Patch;

  /// Of the 64 cells from the column 64 × `word`.
  std::uint64_t word_at(std::int64_t word, std::int64_t row) const;
  template <class Visit>
  bool any_unknown(const Body& body, const Pose& pose, const Visit& visit) const;
  void follow(Vec2 position, const Box& added);
  void merge(const Patch& patch);
  void merge_block(const Patch& patch, GridIndex index);

  double resolution_;
  BlockGrid<Block> blocks_;
  std::optional<Box> bounds_;
};

}  // namespace vfnav::map
