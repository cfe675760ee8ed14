#include "report/column_charts.hpp"

#include <fmt/core.h>

#include "scenario/signals.hpp"

namespace vfnav::report {

std::vector<ColumnChart> column_charts(const scenario::Scenario& scenario) {
  std::vector<ColumnChart> charts;
  charts.push_back({"cross_track_error", "error (m)",
                    "Cross-track error from the reference path; left is positive."});
  charts.push_back({"tracking_error", scenario.make_field()->traits().error_name,
                    "The field's own error, at the recorded positions."});
  for (const auto& [name, unit, plugin] : scenario::signal_columns(scenario))
    charts.push_back({name, unit.empty() ? name : fmt::format("{} ({})", name, unit),
                      fmt::format("A signal of the {}.", plugin)});
  return charts;
}

}  // namespace vfnav::report
