// The picture behind a map: PGM, PPM, PNG or BMP, recognised by content.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "map/occupancy.hpp"
#include "text/input_error.hpp"
#include "text/read_text.hpp"

namespace vfnav::map {

inline constexpr std::size_t max_image_size = 1024 * text::mebibyte;

struct Image {
  std::size_t width = 0;
  std::size_t height = 0;
  std::size_t channels = 1;             ///< grey; grey and alpha; RGB; RGB and alpha
  std::vector<std::uint8_t> samples{};  ///< row by row from the top

  /// Makes room for the samples. Throws InputError past `max_cells` or `max_side`.
  void allocate(const Location& where);
};

/// Throws InputError. Too large a picture is refused from its header.
Image read_image(const std::filesystem::path& file);

/// The samples as they are stored, with no gamma applied. Throws InputError.
Image read_png(std::FILE* stream, const Location& where);

/// Throws InputError.
Image read_bmp(std::FILE* stream, const Location& where);

// For the readers of the formats. Both throw InputError.
[[noreturn]] void refuse_damaged(const Location& where, std::string_view problem);
std::uint8_t read_byte(std::FILE* stream, const Location& where);

/// The bytes of a PNG file. `image` has one channel.
std::string encode_png(const Image& image);

}  // namespace vfnav::map
