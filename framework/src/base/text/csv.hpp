// Tables as programs, spreadsheets and people save them.
#pragma once

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/input_error.hpp"
#include "text/read_text.hpp"

namespace vfnav::text {

inline constexpr std::size_t max_csv_size = 32 * mebibyte;
inline constexpr std::size_t max_csv_cells = 4'000'000;

struct CsvRow {
  int line = 0;                      ///< from 1
  std::vector<std::string> cells{};  ///< trimmed and unquoted, without the empty ones at the end
};

/// "Heading (deg)" has the name "heading" and the unit "deg". Units may also have a row of their
/// own.
struct CsvColumn {
  std::string name{};  ///< in lower case, like the unit
  std::string unit{};
};

/// Finds the separator (comma, semicolon, tab, bar or spaces), the decimal mark and the header,
/// which may be a comment or absent. It skips title lines, blank rows and `#` comments.
class Csv {
 public:
  /// `text` is decoded already. Throws InputError, as does every function here.
  Csv(std::string_view text, std::string file);

  /// Empty if there is no header.
  const std::vector<CsvColumn>& columns() const { return columns_; }
  const std::vector<CsvRow>& rows() const { return rows_; }

  /// The column with the first of `names`, in lower case, that the header has.
  std::optional<std::size_t> find(std::initializer_list<std::string_view> names) const;

  /// The cell's text, or "" past the end of the row. A number comes with a decimal point, without
  /// separators for thousands, and with its column's unit if it has none of its own.
  std::string value(const CsvRow& row, std::size_t column) const;

  /// The cell as a number in `unit`; see `convert`.
  double number(const CsvRow& row, std::size_t column, std::string_view unit = {}) const;

  /// Removes the rows that a spreadsheet's user adds to sum up the others, such as one that starts
  /// with "Total". Gives a warning for each.
  std::vector<std::string> remove_summary_rows();

  Location where(const CsvRow& row) const { return {file_, row.line}; }
  Location header_location() const { return {file_, header_line_}; }

 private:
  void take_header(const CsvRow& header);
  void take_units(const CsvRow& units);
  void check_width(const CsvRow& row) const;
  void find_decimal_mark();

  std::string file_;
  char separator_ = ',';
  bool has_decimal_commas_ = false;
  bool has_decimal_points_ = false;
  int header_line_ = 0;
  std::vector<CsvColumn> columns_;
  std::vector<CsvRow> rows_;
};

inline Csv read_csv(const std::filesystem::path& file) {
  return {read_text(file, max_csv_size), file.string()};
}

/// Removes one row and its line end from `text`, and gives every cell of it; nothing if a quote is
/// never closed. A space as `separator` stands for any run of spaces.
std::optional<std::vector<std::string>> take_csv_row(std::string_view& text, char separator = ',');

/// Of one line with commas; none if a quote is never closed.
inline std::vector<std::string> cells_of_line(std::string_view line) {
  return take_csv_row(line).value_or(std::vector<std::string>());
}

/// `text` as one cell on one line. What a spreadsheet would run as a formula gains an apostrophe.
std::string csv_cell(std::string_view text);

}  // namespace vfnav::text
