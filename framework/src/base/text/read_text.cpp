#include "text/read_text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <optional>

#include "text/input_error.hpp"
#include "text/input_files.hpp"

namespace vfnav::text {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(3 * input.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

/// From the byte-order mark, or else from the zero byte beside a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

/// Line by line, because a UTF-8 file may have gained one Latin-1 comment.
void append_line(std::string& text, std::string_view line) {
  if (std::ranges::all_of(line, [](unsigned char byte) { return byte < 0x80; })) {
    text += line;
    return;
  }
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (const auto converted = to_utf8(line, encoding)) {
      text += *converted;
      return;
    }
  }
  text += line;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t max_size) {
  const auto inputs = InputFiles::current();
  return inputs ? *inputs->read(file, max_size).bytes : read_from_disk(file, max_size);
}

std::string read_from_disk(const std::filesystem::path& file, std::size_t max_size) {
  const Location where{file.string()};
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    throw InputError(where, "this is a folder; name a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(where, fmt::format("cannot open: {}; check the path", std::strerror(errno)));
  }
  std::string bytes;
  std::array<char, 65536> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > max_size) {
      throw InputError(where, fmt::format("the file is larger than the limit of {:g} MiB; check "
                                          "that it is the right one, or make it smaller",
                                          static_cast<double>(max_size) / mebibyte));
    }
  }
  if (stream.bad()) throw InputError(where, fmt::format("cannot read: {}", std::strerror(errno)));
  return bytes;
}

std::string decode(std::string_view bytes, const std::string& file) {
  std::optional<std::string> narrowed;
  if (const char* encoding = wide_encoding(bytes)) narrowed = to_utf8(bytes, encoding);
  if (narrowed) bytes = *narrowed;
  if (const auto zero = bytes.find('\0'); zero != std::string_view::npos) {
    const auto line = 1 + std::ranges::count(bytes.substr(0, zero), '\n');
    throw InputError({file, static_cast<int>(line)}, "this is not text; save the file as UTF-8");
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // DOS's end-of-file mark

  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t end = std::min(bytes.find_first_of("\r\n"), bytes.size());
    append_line(text, bytes.substr(0, end));
    bytes.remove_prefix(end);
    if (bytes.empty()) break;
    text += '\n';
    bytes.remove_prefix(bytes.starts_with("\r\n") ? 2 : 1);
  }
  return text;
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" "sv, "\t"sv, "\u00A0"sv, "\u202F"sv}) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

}  // namespace vfnav::text
