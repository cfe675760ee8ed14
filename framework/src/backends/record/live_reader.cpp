// Reads scans.csv and plans.csv back.
#include <fmt/core.h>

#include "record/live_record.hpp"
#include "text/csv.hpp"

namespace vfnav::record {
namespace {

std::size_t needed_column(const text::Csv& table, std::string_view name) {
  if (const auto index = table.find({name})) return *index;
  throw InputError(table.header_location(), fmt::format("there is no column '{}'", name));
}

/// Refuses what no run could have written, so that a reader may compute with the rest.
double recorded_number(const text::Csv& table, const text::CsvRow& row, std::size_t column) {
  constexpr double largest = 1e10;
  const double value = table.number(row, column);
  if (std::abs(value) <= largest) return value;
  throw InputError(table.where(row), fmt::format("{:g} is too large for this column", value));
}

bool is_blank(const text::CsvRow& row, std::size_t column) {
  return column >= row.cells.size() || row.cells[column].empty();
}

text::Csv read_live_table(const std::filesystem::path& file) {
  text::Csv table = text::read_csv(file);
  table.remove_summary_rows();
  return table;
}

}  // namespace

std::vector<RecordedScan> read_scans(const std::filesystem::path& file) {
  const text::Csv table = read_live_table(file);
  std::vector<std::size_t> beams;
  while (const auto column = table.find({fmt::format("range_{}", beams.size())})) {
    beams.push_back(*column);
    if (beams.size() == LiveRecord::most_beams) break;
  }
  needed_column(table, "first_angle");
  std::vector<RecordedScan> scans;
  for (const text::CsvRow& row : table.rows()) {
    if (scans.size() == LiveRecord::most_scans) {
      throw InputError(table.where(row),
                       fmt::format("a record has at most {} scans", LiveRecord::most_scans));
    }
    const auto cell = [&](std::string_view name) {
      return recorded_number(table, row, needed_column(table, name));
    };
    RecordedScan& scan =
        scans.emplace_back(RecordedScan{.time = cell("t"),
                                        .lidar = {{cell("x"), cell("y")}, cell("heading")},
                                        .first_angle = cell("first_angle"),
                                        .angle_step = cell("angle_step"),
                                        .max_range = cell("max_range")});
    // Rounded as the ranges are, so that a beam that met nothing still equals it.
    scan.max_range = static_cast<float>(scan.max_range);
    for (const std::size_t column : beams) {
      scan.ranges.push_back(static_cast<float>(
          is_blank(row, column) ? std::nan("") : recorded_number(table, row, column)));
    }
  }
  return scans;
}

std::vector<RecordedPlan> read_plans(const std::filesystem::path& file) {
  const text::Csv table = read_live_table(file);
  const std::size_t until = needed_column(table, "until");
  std::vector<RecordedPlan> plans;
  for (const text::CsvRow& row : table.rows()) {
    const auto cell = [&](std::string_view name) {
      return recorded_number(table, row, needed_column(table, name));
    };
    const std::int64_t number = std::llround(cell("plan"));
    if (plans.empty() || plans.back().number != number) {
      plans.push_back({number, cell("t"), is_blank(row, until) ? unlimited : cell("until")});
    }
    plans.back().points.push_back({cell("x"), cell("y")});
    if (plans.size() > LiveRecord::most_plans ||
        plans.back().points.size() > LiveRecord::most_plan_points) {
      throw InputError(table.where(row),
                       fmt::format("a record has at most {} plans of {} points",
                                   LiveRecord::most_plans, LiveRecord::most_plan_points));
    }
  }
  return plans;
}

}  // namespace vfnav::record
