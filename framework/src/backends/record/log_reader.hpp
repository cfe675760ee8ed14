// Reads a run's log.csv back, a row at a time, so that its length costs no memory.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace vfnav::record {

/// Throws InputError for a file that is missing or damaged.
class LogReader {
 public:
  explicit LogReader(const std::filesystem::path& file);

  std::optional<std::size_t> find_column(std::string_view name) const;
  std::size_t column(std::string_view name) const;

  /// Moves to the next row. A last row cut short, as by a power failure, is left out.
  bool next();

  /// In the present row; NaN for an empty cell.
  double operator[](std::size_t column) const;
  /// The same cell as it is written, until the next row is read.
  std::string_view text(std::size_t column) const { return cells_[column]; }

 private:
  bool read_cells();

  std::string file_;
  std::ifstream stream_;
  std::vector<char> line_;
  int line_number_ = 0;
  std::vector<std::string> names_;
  std::vector<std::string_view> cells_;
};

}  // namespace vfnav::record
