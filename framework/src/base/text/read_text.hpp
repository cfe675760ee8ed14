// The one place where a user's file becomes text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace vfnav::text {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// Throws InputError if the file cannot be read or is larger than `max_size` bytes.
std::string read_bytes(const std::filesystem::path& file, std::size_t max_size);

/// Likewise, but it bypasses this thread's InputFiles.
std::string read_from_disk(const std::filesystem::path& file, std::size_t max_size);

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252
/// (Latin-1) with any line ends. Throws InputError, naming `file`, if the bytes are not text.
std::string decode(std::string_view bytes, const std::string& file);

inline std::string read_text(const std::filesystem::path& file, std::size_t max_size) {
  return decode(read_bytes(file, max_size), file.string());
}

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim(std::string_view text);

}  // namespace vfnav::text
