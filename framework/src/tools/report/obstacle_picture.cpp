#include "report/obstacle_picture.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "map/obstacle_map.hpp"
#include "map_files/image.hpp"

namespace vfnav::report {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8U | (index < group.size() ? static_cast<std::uint8_t>(group[index]) : 0U);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= group.size() ? digits[bits >> (18 - 6 * index) & 63U] : '=';
    }
  }
  return text;
}

/// Its first row is the map's lowest, since the page's y runs up.
Json map_picture(const map::DistanceField& field) {
  constexpr std::size_t most_pixels_a_side = 2000;
  const map::Occupancy& cells = field.occupancy();
  const std::size_t merged = 1 + (std::max(cells.width, cells.height) - 1) / most_pixels_a_side;
  map::Image image{.width = 1 + (cells.width - 1) / merged,
                   .height = 1 + (cells.height - 1) / merged};
  image.samples.assign(image.width * image.height, 255);
  const std::uint8_t unknown = field.unknown_is_free() ? 242 : 200;
  for (std::size_t row = 0; row < cells.height; ++row) {
    for (std::size_t column = 0; column < cells.width; ++column) {
      const map::Cell cell = cells.at(column, row);
      if (cell == map::Cell::free) continue;
      std::uint8_t& pixel = image.samples[row / merged * image.width + column / merged];
      pixel = std::min<std::uint8_t>(pixel, cell == map::Cell::unknown ? unknown : 80);
    }
  }
  return {{"png", base64(map::encode_png(image))},
          {"pixels", {image.width, image.height}},
          {"pixelSize", cells.resolution * static_cast<double>(merged)},
          {"origin", {cells.origin.position.x, cells.origin.position.y, cells.origin.heading}}};
}

}  // namespace

Json corners_json(const std::vector<Vec2>& corners) {
  Json list = Json::array();
  for (const Vec2 corner : corners) list.push_back({corner.x, corner.y});
  return list;
}

Json obstacle_picture(const scenario::Scenario& scenario) {
  if (!scenario.obstacles) return {};
  Json shapes = Json::array();
  for (const map::Shape& shape : scenario.obstacles->shapes()) {
    shapes.push_back({{"corners", corners_json(shape.corners)}, {"radius", shape.radius}});
  }
  return {{"map", scenario.obstacles->map() ? map_picture(*scenario.obstacles->map()) : Json()},
          {"shapes", shapes},
          {"footprint", corners_json(scenario.footprint)}};
}

}  // namespace vfnav::report
