#include "text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <span>

#include "text/numbers.hpp"

namespace vfnav::text {
namespace {

/// The digits, points and commas that a cell starts with, after any sign.
std::string_view digits_of(std::string_view cell) {
  const std::size_t first = std::min(cell.find_first_not_of("+-\u2212"), cell.size());
  cell.remove_prefix(first);
  return cell.substr(0, cell.find_first_not_of("0123456789.,"));
}

/// "1,234" and "1.234" may be a thousand and more; "0,234", "1,23" and "1234,567" may not.
bool may_be_grouped(std::string_view digits, char mark) {
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits.starts_with('0')) return false;
  for (std::size_t at = first; at < digits.size(); ++at) {
    if (((at - first) % 4 == 0) == (std::isdigit(digits[at]) != 0)) return false;
  }
  return (digits.size() - first) % 4 == 0;
}

/// `cell` with a decimal point and no grouping, if it is a number whose decimal mark is `mark`.
std::optional<std::string> with_decimal_point(std::string_view cell, char mark) {
  const char grouping = mark == ',' ? '.' : ',';
  const std::string_view digits = digits_of(cell);
  const std::string_view whole = digits.substr(0, digits.find(mark));
  const bool grouped = digits.find(grouping) != std::string_view::npos;
  if (std::ranges::count(digits, mark) > 1 || digits.ends_with(',') ||
      digits.find(grouping, whole.size()) != std::string_view::npos ||
      (grouped && !may_be_grouped(whole, grouping))) {
    return std::nullopt;
  }
  std::string plain(digits);
  std::erase(plain, grouping);
  std::ranges::replace(plain, mark, '.');
  plain = std::string(cell).replace(digits.data() - cell.data(), digits.size(), plain);
  const auto quantity = parse_quantity(plain);
  // A short unit may follow, but not the rest of a date, of a title or of other cells.
  const bool ends_there = quantity && quantity->unit.size() <= 7 &&
                          quantity->unit.find_first_of("013456789,;|\t ") == std::string::npos &&
                          !quantity->unit.starts_with('2');
  return ends_there ? std::optional(plain) : std::nullopt;
}

bool is_numeric(std::string_view cell) {
  return with_decimal_point(cell, '.') || with_decimal_point(cell, ',');
}

bool has_number(const CsvRow& row) { return std::ranges::any_of(row.cells, is_numeric); }

std::size_t filled_cells(const CsvRow& row) {
  return row.cells.size() - std::ranges::count(row.cells, std::string());
}

/// A row may also begin with `#` because its first cell is a spreadsheet's error, such as #REF!.
bool is_comment(std::string_view line, char separator) {
  const std::string_view first = line.substr(0, line.find(separator));
  const bool shouts =
      first.size() > 2 && first.size() < line.size() &&
      first.find_first_not_of("#/0!?ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string::npos;
  const bool error = shouts && (first.ends_with('!') || first.ends_with('?') || first == "#N/A" ||
                                first == "#NV" || (first.ends_with("###") && separator != ' '));
  return (line.starts_with('#') && !error) || line.starts_with("sep=");
}

struct SplitRows {
  std::vector<CsvRow> rows;
  std::vector<CsvRow> comments;
  int unclosed_quote = 0;  ///< its line
  bool too_large = false;
};

SplitRows split_rows(std::string_view text, char separator, std::size_t most_rows) {
  SplitRows split;
  std::size_t cell_count = 0;
  for (int line = 1; !text.empty() && split.rows.size() < most_rows && !split.too_large;) {
    const std::string_view before = text;
    const std::string_view first_line = text.substr(0, text.find('\n'));
    std::string_view content = trim(first_line);
    const bool comment = is_comment(content, separator);
    if (comment || content.empty()) {
      content.remove_prefix(std::min(content.find_first_not_of('#'), content.size()));
      text.remove_prefix(std::min(first_line.size() + 1, text.size()));
    }
    auto cells = take_csv_row(text.size() < before.size() ? content : text, separator);
    if (!cells && !comment) return {.rows = {}, .comments = {}, .unclosed_quote = line};
    CsvRow row{line, std::move(cells).value_or(std::vector<std::string>())};
    cell_count += row.cells.size();
    split.too_large = cell_count > max_csv_cells;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) (comment ? split.comments : split.rows).push_back(std::move(row));
    line += static_cast<int>(std::count(before.data(), text.data(), '\n'));
  }
  return split;
}

/// The one that yields the most numbers near the top of the file, then the most rows split.
char find_separator(std::string_view text) {
  char best = ',';
  std::array<std::ptrdiff_t, 2> best_score{};
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    std::array<std::ptrdiff_t, 2> score{};
    for (const CsvRow& row : split_rows(text, separator, 50).rows) {
      score[0] += std::ranges::count_if(row.cells, is_numeric);
      score[1] += row.cells.size() > 1 && separator != ' ' ? 1 : 0;
    }
    if (score <= best_score) continue;
    best = separator;
    best_score = score;
  }
  return best;
}

std::size_t usual_width(std::span<const CsvRow> rows) {
  std::map<std::size_t, std::size_t> cells_in_rows_of;
  for (const CsvRow& row : rows) cells_in_rows_of[filled_cells(row)] += filled_cells(row);
  return std::ranges::max_element(cells_in_rows_of, {}, [](auto entry) { return entry.second; })
      ->first;
}

/// Of "m", "(m)" or "[m]"; "" for a dash. Nothing for what is not a common unit.
std::optional<std::string_view> unit_in(std::string_view cell) {
  if (cell.size() > 1 && (cell.starts_with('(') || cell.starts_with('['))) {
    cell = cell.substr(1, cell.size() - 2);
  }
  if (cell == "-") return "";
  constexpr std::array units{"",    "m",   "cm",  "mm", "km",    "ft",    "m/s", "km/h",   "s",
                             "1/m", "rad", "deg", "°",  "rad/s", "deg/s", "Hz",  "degrees"};
  return std::ranges::count(units, cell) > 0 ? std::optional(cell) : std::nullopt;
}

bool holds_only_units(const CsvRow& row) {
  return std::ranges::all_of(row.cells, [](const auto& cell) { return unit_in(cell).has_value(); });
}

/// The index of the header, if there is one, and of the first row of data.
std::pair<std::optional<std::size_t>, std::size_t> find_top(std::span<const CsvRow> rows) {
  const std::size_t width = usual_width(rows);
  const auto is_wide = [&](const CsvRow& row) { return filled_cells(row) >= width; };
  const auto data = std::ranges::find_if(
      rows, [&](const CsvRow& row) { return is_wide(row) && has_number(row); });
  if (data == rows.end()) {
    const std::size_t header = std::ranges::find_if(rows, is_wide) - rows.begin();
    return {header, header + 1};
  }
  // Upward, over any data with cells left out, to the names or to a title, which has one cell.
  std::size_t first = data - rows.begin();
  while (first > 0 && has_number(rows[first - 1])) --first;
  // A row of units may fill only one cell, so the names above it decide.
  const std::size_t names = first > 1 && holds_only_units(rows[first - 1]) ? 2 : 1;
  const bool named =
      first > 0 && filled_cells(rows[first - names]) >= std::min<std::size_t>(width, 2);
  return {named ? std::optional(first - 1) : std::nullopt, first};
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

bool labels_a_summary(std::string_view cell) {
  constexpr std::array labels{"total",  "totals", "grand total", "subtotal", "sum",  "average",
                              "mean",   "summe",  "gesamt",      "ergebnis", "suma", "somme",
                              "totale", "totaal", "合计",        "总计",     "合計"};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return std::ranges::count(labels, in_lower_case(trim(cell))) > 0;
}

CsvColumn column_named(std::string_view title) {
  CsvColumn column;
  // A Chinese or Japanese keyboard types full-width brackets.
  constexpr std::string_view wide_opening = "\uFF08";
  constexpr std::string_view wide_closing = "\uFF09";
  if (const std::size_t at = title.rfind(wide_opening);
      at != std::string_view::npos && title.ends_with(wide_closing)) {
    title.remove_suffix(wide_closing.size());
    return {in_lower_case(trim(title.substr(0, at))),
            in_lower_case(trim(title.substr(at + wide_opening.size())))};
  }
  const std::size_t bracket = title.find_last_of("([");
  if (bracket != std::string_view::npos && (title.ends_with(')') || title.ends_with(']'))) {
    column.unit = in_lower_case(trim(title.substr(bracket + 1, title.size() - bracket - 2)));
    title = trim(title.substr(0, bracket));
  }
  column.name = in_lower_case(title);
  return column;
}

}  // namespace

Csv::Csv(std::string_view text, std::string file)
    : file_(std::move(file)), separator_(find_separator(text)) {
  SplitRows split = split_rows(text, separator_, max_csv_cells);
  if (split.unclosed_quote > 0) {
    throw InputError({file_, split.unclosed_quote}, "a quote is never closed; close or remove it");
  }
  if (split.too_large) {
    throw InputError({file_}, fmt::format("the table has more than the limit of {} cells; make it "
                                          "smaller",
                                          max_csv_cells));
  }
  rows_ = std::move(split.rows);
  if (rows_.empty()) return;

  const auto [header, first] = find_top(rows_);
  if (header > 0U && holds_only_units(rows_[*header])) {
    take_header(rows_[*header - 1]);
    take_units(rows_[*header]);
  } else if (header) {
    take_header(rows_[*header]);
  }
  rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first));
  if (header) {
    for (const CsvRow& row : rows_) check_width(row);
  } else {
    for (const CsvRow& comment : split.comments) {
      if (comment.line < rows_.front().line && !has_number(comment) &&
          comment.cells.size() == rows_.front().cells.size()) {
        take_header(comment);
      }
    }
  }
  find_decimal_mark();
}

void Csv::take_header(const CsvRow& header) {
  header_line_ = header.line;
  columns_.clear();
  for (const std::string& title : header.cells) columns_.push_back(column_named(title));
}

void Csv::take_units(const CsvRow& units) {
  check_width(units);
  for (std::size_t column = 0; column < units.cells.size(); ++column) {
    const std::string_view unit = unit_in(units.cells[column]).value_or("");
    std::string& in_header = columns_[column].unit;
    if (unit.empty()) continue;
    const auto plain = [](std::string_view name) {
      return name == "°" || name == "degrees" ? "deg" : in_lower_case(name);
    };
    if (!in_header.empty() && plain(in_header) != plain(unit)) {
      throw InputError(where(units), fmt::format("column {} is in {} here, but in {} in the "
                                                 "header; remove one of the two units",
                                                 in_quotes(columns_[column].name), in_quotes(unit),
                                                 in_quotes(in_header)));
    }
    in_header = unit;
  }
}

void Csv::check_width(const CsvRow& row) const {
  if (row.cells.size() <= columns_.size()) return;
  throw InputError(
      where(row),
      fmt::format("this row has {} cells, but the header on line {} names {}; {}", row.cells.size(),
                  header_line_, columns_.size(),
                  separator_ == ',' ? "write decimals with a point, and quote text that has a comma"
                                    : "name every column"));
}

void Csv::find_decimal_mark() {
  for (const CsvRow& row : rows_) {
    for (const std::string& cell : row.cells) {
      const bool as_point = with_decimal_point(cell, '.').has_value();
      const bool as_comma = with_decimal_point(cell, ',').has_value();
      has_decimal_points_ = has_decimal_points_ || (as_point && !as_comma);
      has_decimal_commas_ = has_decimal_commas_ || (as_comma && !as_point);
    }
  }
}

std::vector<std::string> Csv::remove_summary_rows() {
  std::vector<std::string> warnings;
  std::erase_if(rows_, [&](const CsvRow& row) {
    const auto label = std::ranges::find_if_not(row.cells, &std::string::empty);
    if (!labels_a_summary(*label)) return false;
    warnings.push_back(
        located(where(row), fmt::format("the row {} is skipped, since it seems to "
                                        "sum up the others; if it does not, rename it",
                                        in_quotes(*label))));
    return true;
  });
  return warnings;
}

std::optional<std::size_t> Csv::find(std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(columns_, name, &CsvColumn::name);
    if (found == columns_.end()) continue;
    if (std::ranges::count(columns_, name, &CsvColumn::name) > 1) {
      throw InputError(header_location(),
                       fmt::format("two columns are named {}; remove one", in_quotes(name)));
    }
    return found - columns_.begin();
  }
  return std::nullopt;
}

std::string Csv::value(const CsvRow& row, std::size_t column) const {
  if (column >= row.cells.size()) return {};
  const std::string& cell = row.cells[column];
  const auto as_point = with_decimal_point(cell, '.');
  const auto as_comma = with_decimal_point(cell, ',');
  if (!as_point && !as_comma) return cell;

  std::string plain = as_point ? *as_point : *as_comma;
  if (as_point && as_comma && *as_point != *as_comma) {
    // "1,234" or "1.234": the table's other numbers, or else its separator, must settle it.
    const bool comma = digits_of(cell).find(',') != std::string_view::npos;
    if (comma ? has_decimal_points_ || (!has_decimal_commas_ && separator_ != ';')
              : has_decimal_commas_) {
      throw InputError(where(row), fmt::format("{} may mean {} or {}; write every number with the "
                                               "same decimal mark, and no separator for thousands",
                                               in_quotes(cell), *as_point, *as_comma));
    }
    if (comma) plain = *as_comma;
  }
  const bool takes_unit = column < columns_.size() && !columns_[column].unit.empty();
  return takes_unit && parse_number(plain) ? plain + ' ' + columns_[column].unit : plain;
}

double Csv::number(const CsvRow& row, std::size_t column, std::string_view unit) const {
  const std::string cell = value(row, column);
  const auto quantity = parse_quantity(cell);
  if (const auto converted = quantity ? convert(*quantity, unit) : std::nullopt) return *converted;
  const std::string name =
      column < columns_.size() ? in_quotes(columns_[column].name) : std::to_string(column + 1);
  throw InputError(where(row), fmt::format("column {} {}; write a number{}{}", name,
                                           cell.empty() ? "is empty" : "holds " + in_quotes(cell),
                                           unit.empty() ? "" : " in ", unit));
}

}  // namespace vfnav::text
