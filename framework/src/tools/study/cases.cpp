#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "study/sampler.hpp"
#include "study/setting.hpp"
#include "text/csv.hpp"

namespace vfnav::study {
namespace {

config::Node case_value(const text::Csv& table, const text::CsvRow& row, std::size_t column) {
  return config::Node::scalar(table.value(row, column), table.where(row));
}

bool is_remark(const std::string& key) {
  return key.starts_with("note") || key.starts_with("remark") || key.starts_with("comment");
}

/// Where the first column gives a key its words, "mean" or "sum" there is a value like any other.
bool begins_with_words(const text::Csv& table) {
  if (table.columns().empty() || table.rows().empty()) return false;
  const std::string& key = table.columns().front().name;
  return !key.empty() && !is_remark(key) &&
         !as_quantity(key, case_value(table, table.rows().front(), 0));
}

/// A slip in row 900 should stop the study before it starts, not fail one trial much later.
void check_column(const text::Csv& table, std::size_t column) {
  const std::string& key = table.columns()[column].name;
  const auto is_number = [&](const text::CsvRow& row) {
    return as_quantity(key, case_value(table, row, column)).has_value();
  };
  const bool numeric = std::ranges::any_of(table.rows(), is_number);
  for (const text::CsvRow& row : table.rows()) {
    const std::string cell = table.value(row, column);
    if (cell.empty()) {
      throw InputError(table.where(row), fmt::format("{} is empty; fill it in", in_quotes(key)));
    }
    if (numeric && !is_number(row)) {
      throw InputError(table.where(row),
                       fmt::format("{} for {} is not a number, as in the other rows; write one "
                                   "such as 1.5",
                                   in_quotes(cell), in_quotes(key)));
    }
  }
}

}  // namespace

Cases read_cases(const std::filesystem::path& file) {
  const auto table = std::make_shared<text::Csv>(text::read_csv(file));
  config::Warnings warnings;
  if (!begins_with_words(*table)) warnings = table->remove_summary_rows();
  if (table->rows().empty() || table->columns().empty()) {
    throw InputError({file.string()},
                     "a cases file needs a header that names keys, such as "
                     "start.x,start.y,start.heading, and a row for each trial");
  }
  Cases cases{.sampler = {.where = table->header_location()},
              .count = std::ssize(table->rows()),
              .warnings = std::move(warnings)};
  std::vector<std::size_t> used;
  for (std::size_t column = 0; column < table->columns().size(); ++column) {
    const std::string& key = table->columns()[column].name;
    // A first column with no name is the row number that pandas and R write.
    if (key.empty() && column == 0) continue;
    if (is_remark(key)) continue;
    if (key.empty()) {
      throw InputError(table->header_location(),
                       fmt::format("column {} has no name; name a key, or remove it", column + 1));
    }
    check_column(*table, column);
    used.push_back(column);
    cases.sampler.keys.push_back(key);
    for (const text::CsvRow& row : table->rows()) {
      cases.hash = hash_text(fmt::format("{} {} {}", cases.hash, key, table->value(row, column)));
    }
  }
  if (used.empty()) throw InputError(table->header_location(), "no column names a key; add one");
  cases.sampler.draw = [table, used](const Draw& draw) {
    std::vector<config::Node> values;
    values.reserve(used.size());
    for (const std::size_t column : used) {
      values.push_back(case_value(*table, table->rows().at(draw.trial), column));
    }
    return values;
  };
  return cases;
}

}  // namespace vfnav::study
