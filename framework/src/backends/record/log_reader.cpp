#include "record/log_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "text/input_error.hpp"

namespace vfnav::record {

constexpr std::size_t longest_line = 65536;

LogReader::LogReader(const std::filesystem::path& file)
    : file_(file.string()), stream_(file), line_(longest_line) {
  if (!read_cells()) {
    throw InputError({file_}, "cannot read a header row; name the folder of a run's records");
  }
  if (cells_.front().starts_with("\xEF\xBB\xBF")) cells_.front().remove_prefix(3);
  names_.assign(cells_.begin(), cells_.end());
}

std::optional<std::size_t> LogReader::find_column(std::string_view name) const {
  const auto found = std::ranges::find(names_, name);
  if (found == names_.end()) return std::nullopt;
  return found - names_.begin();
}

std::size_t LogReader::column(std::string_view name) const {
  if (const auto index = find_column(name)) return *index;
  throw InputError({file_, 1}, fmt::format("there is no column '{}'; use the log as vfnav wrote "
                                           "it, in UTF-8 with commas",
                                           name));
}

bool LogReader::next() {
  while (read_cells()) {
    if (cells_.size() == names_.size()) return true;
    if (cells_.size() == 1 && cells_.front().empty()) continue;
    throw InputError({file_, line_number_},
                     fmt::format("this row has {} cells and the header {}; correct or remove it",
                                 cells_.size(), names_.size()));
  }
  return false;
}

double LogReader::operator[](std::size_t column) const {
  const std::string_view cell = cells_[column];
  double value = std::nan("");
  if (cell.empty() || std::from_chars(cell.begin(), cell.end(), value).ptr == cell.end())
    return value;
  throw InputError({file_, line_number_},
                   fmt::format("{} for {} is not a number; correct or remove the row",
                               in_quotes(cell), names_[column]));
}

bool LogReader::read_cells() {
  ++line_number_;
  stream_.getline(line_.data(), longest_line);
  if (stream_.eof() || stream_.gcount() == 0) return false;
  if (stream_.fail())
    throw InputError({file_, line_number_}, "this line is too long for a log file");

  std::string_view rest(line_.data(), stream_.gcount() - 1);
  if (rest.ends_with('\r')) rest.remove_suffix(1);
  cells_.clear();
  for (std::size_t comma = 0; comma != std::string_view::npos; rest.remove_prefix(comma + 1)) {
    comma = rest.find(',');
    cells_.push_back(rest.substr(0, comma));
  }
  return true;
}

}  // namespace vfnav::record
