// A ROS occupancy map: a YAML file and the image that it names, read as Nav2's map server does.
#pragma once

#include "map/occupancy.hpp"
#include "map_files/image.hpp"

namespace vfnav::map {

/// Throws InputError.
Occupancy read_occupancy(const std::filesystem::path& file);

/// The cells in their greys.
Image to_image(const Occupancy& map);

/// Writes `file` and a PNG of the same name, which read back to the same cells. Throws
/// text::OutputError.
void write_occupancy(const Occupancy& map, const std::filesystem::path& file);

}  // namespace vfnav::map
