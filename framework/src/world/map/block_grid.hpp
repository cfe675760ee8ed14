// A window of square blocks that follows the vehicle. Its copies share the blocks that they agree
// on, so a copy is cheap.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "vfnav/obstacles.hpp"

namespace vfnav::map {

/// Of a cell, a tile or a block, counted from the world's origin.
struct GridIndex {
  std::int64_t x = 0;
  std::int64_t y = 0;

  /// Of the square that holds this one and is 2^bits times as wide.
  GridIndex coarser(int bits) const { return {x >> bits, y >> bits}; }
  friend bool operator==(GridIndex, GridIndex) = default;
};

/// The whole number at or below `value`, which may be infinite.
inline std::int64_t floor_index(double value) {
  constexpr double largest = 1e15;
  const double bounded = std::clamp(value, -largest, largest);
  const auto whole = static_cast<std::int64_t>(bounded);
  return whole - static_cast<std::int64_t>(static_cast<double>(whole) > bounded);
}
inline GridIndex floor_index(Vec2 point) { return {floor_index(point.x), floor_index(point.y)}; }

inline constexpr int block_bits = 8;     ///< a block is 256 cells wide
inline constexpr int window_radius = 8;  ///< blocks that are kept to each side of the middle one

/// A block never changes once it has been put in, so copies may be read by other threads.
template <class Block>
class BlockGrid {
 public:
  /// The corners of the window.
  GridIndex low() const { return low_; }
  GridIndex high() const { return {low_.x + side - 1, low_.y + side - 1}; }

  /// Null where there is none.
  const Block* find(GridIndex block) const {
    return holds(block) ? blocks_[slot_of(block)].get() : nullptr;
  }

  /// A block beyond the window is dropped.
  void put(GridIndex block, std::shared_ptr<const Block> content) {
    if (holds(block)) blocks_[slot_of(block)] = std::move(content);
  }

  /// Forgets the blocks that the window leaves.
  void centre_on(GridIndex block) {
    BlockGrid moved;
    moved.low_ = {block.x - window_radius, block.y - window_radius};
    if (moved.low_ == low_) return;
    for (int slot = 0; slot < side * side; ++slot)
      moved.put({low_.x + slot % side, low_.y + slot / side}, std::move(blocks_[slot]));
    *this = std::move(moved);
  }

  /// Calls `visit(index, block)` for each.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int slot = 0; slot < side * side; ++slot) {
      if (blocks_[slot])
        visit(GridIndex{low_.x + slot % side, low_.y + slot / side}, *blocks_[slot]);
    }
  }

 private:
  static constexpr int side = 2 * window_radius + 1;

  bool holds(GridIndex block) const {
    return block.x >= low_.x && block.x < low_.x + side && block.y >= low_.y &&
           block.y < low_.y + side;
  }
  std::size_t slot_of(GridIndex block) const {
    return static_cast<std::size_t>((block.y - low_.y) * side + block.x - low_.x);
  }

  GridIndex low_;
  std::array<std::shared_ptr<const Block>, std::size_t{side} * side> blocks_;
};

}  // namespace vfnav::map
