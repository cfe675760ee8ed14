#include <fmt/core.h>
#include <png.h>

#include <new>

#include "map_files/image.hpp"

namespace vfnav::map {
namespace {

/// libpng's simplified reader would convert gamma, and so move grey values across the thresholds.
class PngReader {
 public:
  explicit PngReader(const Location& where)
      : where_(where),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, &problem_, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {}
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  /// libpng reports an error by a long jump, so no local here may have a destructor.
  void read(std::FILE* stream, Image& image) {
    if (info_ == nullptr) throw std::bad_alloc();
    if (setjmp(png_jmpbuf(png_)) != 0) {
      throw InputError(where_, fmt::format("the image is damaged ({}); save it again", problem_));
    }
    png_init_io(png_, stream);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // ours has the clearer message
    png_read_info(png_, info_);
    image.width = png_get_image_width(png_, info_);
    image.height = png_get_image_height(png_, info_);
    image.allocate(where_);

    png_set_expand(png_);
    png_set_scale_16(png_);
    const int passes = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    image.channels = png_get_channels(png_, info_);
    image.allocate(where_);
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t row = 0; row < image.height; ++row) {
        png_read_row(png_, &image.samples[row * image.width * image.channels], nullptr);
      }
    }
  }

 private:
  static void on_error(png_structp png, png_const_charp message) {
    *static_cast<std::string*>(png_get_error_ptr(png)) = message;
    png_longjmp(png, 1);
  }
  static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}

  const Location& where_;
  std::string problem_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

Image read_png(std::FILE* stream, const Location& where) {
  Image image;
  PngReader(where).read(stream, image);
  return image;
}

std::string encode_png(const Image& image) {
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = static_cast<png_uint_32>(image.width);
  header.height = static_cast<png_uint_32>(image.height);
  header.format = PNG_FORMAT_GRAY;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(size, '\0');
  const int written =
      png_image_write_to_memory(&header, bytes.data(), &size, 0, image.samples.data(), 0, nullptr);
  if (written == 0) throw std::runtime_error(fmt::format("libpng failed: {}", header.message));
  return bytes.substr(0, size);
}

}  // namespace vfnav::map
