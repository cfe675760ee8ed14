#include "text/input_error.hpp"

#include <fmt/core.h>

namespace vfnav {

std::string located(const Location& where, std::string_view message) {
  if (where.file.empty()) return std::string(message);
  std::string place = where.file;
  if (where.line > 0) place += fmt::format(":{}", where.line);
  if (where.line > 0 && where.column > 0) place += fmt::format(":{}", where.column);
  return fmt::format("{}: {}", place, message);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result = "'";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool continues_character = (byte & 0xC0U) == 0x80U;
    if (result.size() > longest && !continues_character) return result + "...'";
    result += byte < 0x20 || byte == 0x7F ? ' ' : letter;
  }
  return result + "'";
}

}  // namespace vfnav
