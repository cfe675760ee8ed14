// Quoting, in both directions.
#include <algorithm>

#include "text/csv.hpp"
#include "text/numbers.hpp"

namespace vfnav::text {
namespace {

/// `text` starts at the opening quote. False if there is no closing one.
bool take_quoted(std::string_view& text, std::string& cell) {
  do {
    const std::size_t closing = text.find('"', 1);
    if (closing == std::string_view::npos) return false;
    cell += text.substr(1, closing - 1);
    text.remove_prefix(closing + 1);
    if (text.starts_with('"')) cell += '"';
  } while (text.starts_with('"'));
  return true;
}

void skip_spaces(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
}

}  // namespace

std::optional<std::vector<std::string>> take_csv_row(std::string_view& text, char separator) {
  std::vector<std::string> cells;
  for (bool more = true; more && cells.size() <= max_csv_cells;) {
    skip_spaces(text);
    std::string cell;
    if (text.starts_with('"') && !take_quoted(text, cell)) return std::nullopt;
    const auto* end = std::ranges::find_if(
        text, [separator](char letter) { return letter == separator || letter == '\n'; });
    cell.append(text.begin(), end);
    cells.emplace_back(trim(cell));
    more = end != text.end() && *end == separator;
    text = {end == text.end() ? end : end + 1, text.end()};
  }
  return cells;
}

std::string csv_cell(std::string_view text) {
  std::string cell;
  const bool formula = trim(text).find_first_of("=+-@") == 0 && !parse_number(text);
  if (formula) cell += '\'';
  for (const char letter : text) {
    if (letter == '"') cell += '"';
    cell += static_cast<unsigned char>(letter) < 0x20 ? ' ' : letter;
  }
  return cell.find_first_of(",;\"#") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace vfnav::text
