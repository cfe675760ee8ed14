// An occupancy grid in memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::map {

inline constexpr std::size_t max_cells = 50'000'000;
inline constexpr std::size_t max_side = 50'000;

/// Each value is the grey that ROS saves such a cell as, so a lower one is more blocked.
enum class Cell : std::uint8_t { occupied = 0, unknown = 205, free = 254 };

struct Occupancy {
  std::filesystem::path image_file{};
  double resolution = 1;  ///< m, a cell's side
  Pose origin{};          ///< the outer corner of the lower-left cell, and the way the rows run
  std::size_t width = 0;
  std::size_t height = 0;
  std::vector<Cell> cells{};            ///< row by row from the bottom
  std::vector<std::string> warnings{};  ///< from reading it, each with its file and line

  Cell at(std::size_t column, std::size_t row) const { return cells[row * width + column]; }
};

}  // namespace vfnav::map
