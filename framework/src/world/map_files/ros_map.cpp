#include "map_files/ros_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

#include "config/section.hpp"
#include "config/values.hpp"
#include "config/yaml.hpp"
#include "text/output_file.hpp"
#include "text/suggest.hpp"

namespace vfnav::map {
namespace {

/// How a pixel becomes a cell.
struct Legend {
  std::string mode = "trinary";
  bool negate = false;
  double occupied_thresh = 0;
  double free_thresh = 0;

  /// `grey` is from 0 to 255.
  Cell classify(double grey) const {
    if (mode == "raw") {
      const double percent = std::round(grey);
      if (percent > 100) return Cell::unknown;
      return percent / 100 <= free_thresh ? Cell::free : Cell::occupied;
    }
    const double occupancy = (negate ? grey : 255 - grey) / 255;
    if (occupancy >= occupied_thresh) return Cell::occupied;
    if (occupancy <= free_thresh) return Cell::free;
    if (mode != "scale") return Cell::unknown;
    // Nav2 rounds a partial occupancy to a whole percentage, and only 0 is free.
    const double percent = 100 * (occupancy - free_thresh) / (occupied_thresh - free_thresh);
    return percent <= 0.5 ? Cell::free : Cell::occupied;
  }
};

Parameters header_keys(Occupancy& map, Legend& legend) {
  return {{.name = "image",
           .value = &map.image_file,
           .required = true,
           .help = "The map's image: a PGM, PNG or BMP file"},
          {.name = "resolution",
           .value = &map.resolution,
           .unit = "m",
           .range = from_to(1e-4, 1e4),
           .required = true,
           .help = "The cell size, in m"},
          {.name = "mode", .value = &legend.mode, .choices = {"trinary", "scale", "raw"}},
          {.name = "negate",
           .value = &legend.negate,
           .required = true,
           .help = "Whether white means occupied, usually 0"},
          {.name = "occupied_thresh",
           .value = &legend.occupied_thresh,
           .range = from_to(0, 1),
           .required = true,
           .help = "The occupancy above which a cell is occupied, usually 0.65"},
          {.name = "free_thresh",
           .value = &legend.free_thresh,
           .range = from_to(0, 1),
           .required = true,
           .help = "The occupancy below which a cell is free, usually 0.196"}};
}

/// Accepts what ROS does: other tools' keys, a mode in capitals, and 0 or 1 for a boolean.
void relax(config::Node& root, const Parameters& keys, config::Warnings& warnings) {
  std::vector<std::string_view> names{"origin"};
  for (const Parameter& key : keys) names.push_back(key.name);
  if (!root.is_map()) return;
  std::erase_if(root.children, [&](const config::Node& entry) {
    if (std::ranges::find(names, entry.key) != names.end()) return false;
    warnings.push_back(located(entry.key_where,
                               fmt::format("{} is not a key of a map, and is ignored; {}",
                                           in_quotes(entry.key), text::suggest(entry.key, names))));
    return true;
  });
  for (config::Node& entry : root.children) {
    if (entry.key == "negate" && entry.text == "0") entry.text = "false";
    if (entry.key == "negate" && entry.text == "1") entry.text = "true";
    if (entry.key != "mode") continue;
    for (char& letter : entry.text) {
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
  }
}

Pose read_origin(const config::Section& list) {
  if (!list.node().is_list() || list.node().children.size() != 3) {
    list.refuse("", "origin must be [x, y, yaw], such as [-10, -5, 0]");
  }
  Pose origin;
  const std::array values{&origin.position.x, &origin.position.y, &origin.heading};
  for (std::size_t index = 0; index < values.size(); ++index) {
    config::Node item = list.node().children[index];
    item.key = "origin";
    config::read_value(
        item,
        {.value = values.at(index), .unit = index == 2 ? "rad" : "m", .range = from_to(-1e8, 1e8)});
  }
  return origin;
}

/// The grey of ITU-R BT.601, from red, green and blue. GraphicsMagick rounds it down.
std::size_t luma_of(const std::uint8_t* pixel) {
  return (299U * pixel[0] + 587U * pixel[1] + 114U * pixel[2]) / 1000;
}

/// Humble's Nav2 averages a pixel's colours, and Jazzy's takes its luma. A cell is as
/// blocked as either makes it.
///
/// Returns how many cells have the grey that ROS saves unknown ones as, and yet count as free.
std::size_t fill_cells(Occupancy& map, const Image& image, const Legend& legend) {
  const std::size_t colours = image.channels < 3 ? 1 : 3;
  const bool sees_alpha = image.channels > colours && legend.mode != "raw";
  std::vector<Cell> by_sum(255 * colours + 1);
  for (std::size_t sum = 0; sum < by_sum.size(); ++sum) {
    by_sum[sum] = legend.classify(static_cast<double>(sum) / static_cast<double>(colours));
  }
  const std::size_t unknown_sum = colours * static_cast<std::size_t>(Cell::unknown);

  map.width = image.width;
  map.height = image.height;
  map.cells.reserve(map.width * map.height);
  std::size_t freed = 0;
  for (std::size_t row = map.height; row-- > 0;) {
    const std::uint8_t* pixel = &image.samples[row * map.width * image.channels];
    for (std::size_t column = 0; column < map.width; ++column, pixel += image.channels) {
      const std::size_t sum = std::accumulate(pixel, pixel + colours, std::size_t{0});
      Cell cell = colours == 1 ? by_sum[sum] : std::min(by_sum[sum], by_sum[3 * luma_of(pixel)]);
      if (sees_alpha && pixel[colours] < 255) cell = Cell::unknown;
      if (sum == unknown_sum && cell == Cell::free) ++freed;
      map.cells.push_back(cell);
    }
  }
  return freed;
}

}  // namespace

Occupancy read_occupancy(const std::filesystem::path& file) {
  Occupancy map;
  Legend legend;
  const Parameters keys = header_keys(map, legend);
  config::Node root = config::read_yaml(file);
  relax(root, keys, map.warnings);
  const config::Section header(root, "", map.warnings);
  header.read(keys, {"origin"});
  map.origin = read_origin(header.child("origin", "[0, 0, 0]"));
  if (std::abs(wrap_angle(map.origin.heading)) > 1e-6) {
    header.warn("origin", fmt::format("vfnav turns the map by the origin's yaw, {:.3g} deg, but "
                                      "Nav2's AMCL and costmaps ignore a yaw; if the pose comes "
                                      "from them, set the yaw to 0",
                                      map.origin.heading / degree));
  }
  if (legend.free_thresh > legend.occupied_thresh) {
    header.refuse("free_thresh", "free_thresh is above occupied_thresh; swap them, or lower it");
  }
  if (std::error_code ignored; !std::filesystem::is_regular_file(map.image_file, ignored)) {
    header.refuse("image", fmt::format("there is no image at {}; put it there, or correct the name",
                                       map.image_file.string()));
  }
  if (const std::size_t freed = fill_cells(map, read_image(map.image_file), legend); freed > 0) {
    header.warn("free_thresh",
                fmt::format("free_thresh {:g} makes {} grey cells free, which ROS saves for "
                            "unknown space; if they are unknown, set it to 0.196{}",
                            legend.free_thresh, freed,
                            legend.mode == "scale" ? " and mode to trinary" : ""));
  }
  return map;
}

Image to_image(const Occupancy& map) {
  Image image{.width = map.width, .height = map.height};
  image.samples.reserve(map.cells.size());
  for (std::size_t row = map.height; row-- > 0;) {
    for (std::size_t column = 0; column < map.width; ++column) {
      image.samples.push_back(static_cast<std::uint8_t>(map.at(column, row)));
    }
  }
  return image;
}

void write_occupancy(const Occupancy& map, const std::filesystem::path& file) {
  const auto image_file = std::filesystem::path(file).replace_extension("png");
  text::write_file(image_file, encode_png(to_image(map)));
  text::write_file(
      file, fmt::format("image: {}\nresolution: {}\norigin: [{}, {}, {}]\nnegate: 0\n"
                        "occupied_thresh: 0.65\nfree_thresh: 0.196\n",
                        image_file.filename().string(), map.resolution, map.origin.position.x,
                        map.origin.position.y, map.origin.heading));
}

}  // namespace vfnav::map
