#include "map_files/image.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cerrno>
#include <cstring>
#include <memory>

namespace vfnav::map {
namespace {

/// Reads the Netpbm formats P2 and P5 (grey) and P3 and P6 (colour), from after their "P".
class NetpbmReader {
 public:
  NetpbmReader(std::FILE* stream, const Location& where) : stream_(stream), where_(where) {}

  Image read(int format) {
    Image image{.width = number(), .height = number()};
    image.channels = format == '3' || format == '6' ? 3 : 1;
    const std::size_t white = number();
    if (white == 0 || white > 0xFFFF) fail("its largest grey value must be from 1 to 65535");
    image.allocate(where_);

    const bool binary = format == '5' || format == '6';
    if (binary) skip_line_feed(image.samples.size() * (white > 0xFF ? 2 : 1));
    for (std::uint8_t& sample : image.samples) {
      std::size_t value = binary ? byte() : number();
      if (binary && white > 0xFF) value = 256 * value + byte();
      if (value > white) fail("a pixel is brighter than the header allows");
      sample = static_cast<std::uint8_t>(white == 255 ? value : (255 * value + white / 2) / white);
    }
    return image;
  }

 private:
  [[noreturn]] void fail(std::string_view problem) const { refuse_damaged(where_, problem); }

  std::size_t byte() { return read_byte(stream_, where_); }

  void next() {
    last_ = getc_unlocked(stream_);
    if (last_ != '#') return;
    while (last_ != '\n' && last_ != '\r' && last_ != EOF) last_ = getc_unlocked(stream_);
  }

  /// Takes the one space after it too.
  std::size_t number() {
    for (next(); std::isspace(last_) != 0;) next();
    if (last_ == EOF) fail("it ends before its last pixel");
    std::size_t value = 0;
    for (; std::isdigit(last_) != 0; next()) {
      value = 10 * value + static_cast<std::size_t>(last_ - '0');
      if (value > 0xFFFF'FFFF) fail("a number in it is too large");
    }
    if (std::isspace(last_) == 0 && last_ != EOF) fail("it has text where a number belongs");
    return value;
  }

  /// A header written on Windows ends in CR LF. Only the size tells that LF from a pixel.
  void skip_line_feed(std::size_t raster_size) {
    if (last_ != '\r') return;
    const long start = std::ftell(stream_);
    std::fseek(stream_, 0, SEEK_END);
    const bool spare_byte = static_cast<std::size_t>(std::ftell(stream_) - start) > raster_size;
    std::fseek(stream_, start + (spare_byte ? 1 : 0), SEEK_SET);
  }

  std::FILE* stream_;
  const Location& where_;
  int last_ = 0;
};

struct CloseFile {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};

}  // namespace

void refuse_damaged(const Location& where, std::string_view problem) {
  throw InputError(where, fmt::format("the image is damaged: {}; save it again", problem));
}

std::uint8_t read_byte(std::FILE* stream, const Location& where) {
  const int value = getc_unlocked(stream);
  if (value == EOF) refuse_damaged(where, "it ends before its last pixel");
  return static_cast<std::uint8_t>(value);
}

void Image::allocate(const Location& where) {
  if (width == 0 || height == 0) throw InputError(where, "the image has no pixels; save it again");
  if (width > max_side || height > max_side || width * height > max_cells) {
    throw InputError(where, fmt::format("{} × {} cells are more than the limit of {} million, or "
                                        "{} a side; crop the map or make its cells larger",
                                        width, height, max_cells / 1'000'000, max_side));
  }
  samples.resize(width * height * channels);
}

Image read_image(const std::filesystem::path& file) {
  const Location where{file.string()};
  std::string bytes = text::read_bytes(file, max_image_size);
  const std::unique_ptr<std::FILE, CloseFile> stream(fmemopen(bytes.data(), bytes.size(), "rb"));
  if (!stream) {
    throw InputError(where, fmt::format("cannot open: {}; check the path", std::strerror(errno)));
  }
  int first = std::getc(stream.get());
  if (first == 0x89) {
    std::ungetc(first, stream.get());
    return read_png(stream.get(), where);
  }
  // A text editor may have put a byte-order mark before a plain PGM.
  for (const int mark : {0xEF, 0xBB, 0xBF}) {
    if (first == mark) first = std::getc(stream.get());
  }
  const int format = std::getc(stream.get());
  if (first == 'B' && format == 'M') return read_bmp(stream.get(), where);
  if (first != 'P' || (format != '2' && format != '3' && format != '5' && format != '6')) {
    throw InputError(where, "this is not a PGM, PNG or BMP image; convert it to one of them");
  }
  return NetpbmReader(stream.get(), where).read(format);
}

}  // namespace vfnav::map
