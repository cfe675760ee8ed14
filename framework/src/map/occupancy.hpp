// A ROS occupancy map: a YAML file and the image that it names, read as Nav2's map server does.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "config/section.hpp"
#include "map/image.hpp"

namespace vfnav::map {

/// Each value is the grey that ROS saves such a cell as.
enum class Cell : std::uint8_t { occupied = 0, unknown = 205, free = 254 };

struct Occupancy {
  std::filesystem::path image_file{};
  double resolution = 1;  ///< m, a cell's side
  Pose origin{};          ///< the outer corner of the lower-left cell, and the way the rows run
  std::size_t width = 0;
  std::size_t height = 0;
  std::vector<Cell> cells{};  ///< row by row from the bottom
  config::Warnings warnings{};

  Cell at(std::size_t column, std::size_t row) const { return cells[row * width + column]; }
};

/// Throws InputError.
Occupancy read_occupancy(const std::filesystem::path& file);

/// The cells in their greys.
Image to_image(const Occupancy& map);

/// Writes `file` and a PNG of the same name, which read back to the same cells. Throws
/// text::OutputError.
void write_occupancy(const Occupancy& map, const std::filesystem::path& file);

}  // namespace vfnav::map
