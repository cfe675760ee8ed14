// Windows bitmaps. Nav2's map saver writes them with a palette and run-length encoding.
#include <fmt/core.h>

#include <array>

#include "map_files/image.hpp"

namespace vfnav::map {
namespace {

class BmpReader {
 public:
  BmpReader(std::FILE* stream, const Location& where) : stream_(stream), where_(where) {}

  Image read() {
    seek(10);
    const std::uint32_t pixels_at = number(4);
    read_header();
    image_.allocate(where_);
    seek(pixels_at);
    if (encoding_ == runs_of_8_bits || encoding_ == runs_of_4_bits) {
      read_runs();
    } else {
      read_rows();
    }
    return std::move(image_);
  }

 private:
  enum Encoding : std::uint8_t { plain, runs_of_8_bits, runs_of_4_bits, bit_fields };
  static constexpr std::uint32_t file_header_size = 14;
  static constexpr std::uint32_t oldest_header_size = 12;

  [[noreturn]] void fail(std::string_view problem) const { refuse_damaged(where_, problem); }

  void seek(std::uint32_t place) {
    if (std::fseek(stream_, place, SEEK_SET) != 0) std::fseek(stream_, 0, SEEK_END);
  }

  /// With the lowest byte first.
  std::uint32_t number(std::uint32_t bytes) {
    std::uint32_t value = 0;
    for (std::uint32_t index = 0; index < bytes; ++index) {
      value |= std::uint32_t{read_byte(stream_, where_)} << 8 * index;
    }
    return value;
  }

  void read_header() {
    const std::uint32_t size = number(4);
    const bool oldest = size == oldest_header_size;
    if (!oldest && (size < 40 || size > 124)) fail("its header is of no known kind");
    image_.width = number(oldest ? 2 : 4);
    const std::int64_t height = static_cast<std::int32_t>(number(oldest ? 2 : 4));
    image_.height = static_cast<std::size_t>(std::abs(height));
    bottom_first_ = height > 0;
    number(2);  // the count of planes
    bits_ = number(2);
    encoding_ = oldest ? std::uint32_t{plain} : number(4);
    const bool has_palette = bits_ == 1 || bits_ == 4 || bits_ == 8;
    const bool known =
        (encoding_ == plain && (has_palette || bits_ == 24)) ||
        ((encoding_ == plain || encoding_ == bit_fields) && (bits_ == 16 || bits_ == 32)) ||
        (encoding_ == runs_of_8_bits && bits_ == 8) || (encoding_ == runs_of_4_bits && bits_ == 4);
    if (!known) {
      throw InputError(where_, fmt::format("vfnav cannot read a BMP with {} bits a pixel and "
                                           "compression {}; save it as a PNG",
                                           bits_, encoding_));
    }
    if (has_palette) {
      read_palette(size);
    } else {
      read_masks(size);
    }
    image_.channels = masks_.back() == 0 ? 3 : 4;
  }

  void read_palette(std::uint32_t header_size) {
    const bool oldest = header_size == oldest_header_size;
    seek(file_header_size + 32);
    const std::uint32_t stated = oldest ? 0 : number(4);
    palette_.resize(stated == 0 ? 1U << bits_ : std::min(stated, 1U << bits_));
    seek(file_header_size + header_size);
    for (std::uint32_t& colour : palette_) colour = number(oldest ? 3 : 4);
  }

  void read_masks(std::uint32_t header_size) {
    if (bits_ == 16) masks_ = {0x7C00, 0x03E0, 0x001F, 0};
    if (encoding_ != bit_fields) return;
    seek(file_header_size + 40);
    masks_ = {number(4), number(4), number(4), header_size >= 56 ? number(4) : 0};
    if (masks_[0] == 0 || masks_[1] == 0 || masks_[2] == 0) fail("a colour has no bits");
  }

  /// `row` counts in the file's order. Some writers encode a row's padding too, which is dropped.
  void put(std::size_t column, std::size_t row, std::uint32_t value) {
    if (row >= image_.height) fail("it has more rows than its header says");
    if (column >= image_.width) return;
    if (!palette_.empty()) {
      if (value >= palette_.size()) fail("a pixel's colour is not in its palette");
      value = palette_[value];
    }
    const std::size_t pixel =
        (bottom_first_ ? image_.height - 1 - row : row) * image_.width + column;
    for (std::size_t channel = 0; channel < image_.channels; ++channel) {
      const std::uint64_t mask = masks_.at(channel);
      image_.samples[pixel * image_.channels + channel] =
          static_cast<std::uint8_t>((255 * (value & mask) + mask / 2) / mask);
    }
  }

  /// Of the pixels that share `byte`, the first has the highest bits.
  std::uint32_t unpacked(std::uint32_t byte, std::size_t index) const {
    return byte >> (8 - bits_ - index * bits_ % 8) & ((1U << bits_) - 1);
  }

  /// Reads `count` pixels, and the padding that follows them up to a multiple of `alignment` bytes.
  void read_pixels(std::size_t column, std::size_t row, std::size_t count, std::size_t alignment) {
    std::uint32_t byte = 0;
    for (std::size_t index = 0; index < count; ++index) {
      if (bits_ < 8 && index * bits_ % 8 == 0) byte = number(1);
      put(column + index, row, bits_ < 8 ? unpacked(byte, index) : number(bits_ / 8));
    }
    for (std::size_t bytes = (count * bits_ + 7) / 8; bytes % alignment != 0; ++bytes) {
      std::getc(stream_);
    }
  }

  void read_rows() {
    for (std::size_t row = 0; row < image_.height; ++row) read_pixels(0, row, image_.width, 4);
  }

  /// Pixels that the runs skip have the palette's first colour.
  void read_runs() {
    enum Escape : std::uint8_t { end_of_row, end_of_image, jump };
    for (std::size_t pixel = 0; pixel < image_.width * image_.height; ++pixel) {
      put(pixel % image_.width, pixel / image_.width, 0);
    }
    for (std::size_t column = 0, row = 0; row < image_.height;) {
      const std::uint32_t count = number(1);
      const std::uint32_t value = number(1);
      if (count > 0) {
        for (std::size_t index = 0; index < count; ++index)
          put(column++, row, unpacked(value, index));
      } else if (value == end_of_row) {
        column = 0;
        ++row;
      } else if (value == end_of_image) {
        return;
      } else if (value == jump) {
        column += number(1);
        row += number(1);
      } else {
        read_pixels(column, row, value, 2);
        column += value;
      }
    }
  }

  std::FILE* stream_;
  const Location& where_;
  Image image_;
  bool bottom_first_ = true;
  std::uint32_t bits_ = 0;  ///< of a pixel
  std::uint32_t encoding_ = plain;
  std::vector<std::uint32_t> palette_;
  std::array<std::uint32_t, 4> masks_{0xFF'0000, 0xFF00, 0xFF, 0};  ///< red, green, blue and alpha
};

}  // namespace

Image read_bmp(std::FILE* stream, const Location& where) { return BmpReader(stream, where).read(); }

}  // namespace vfnav::map
