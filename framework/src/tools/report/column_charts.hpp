// Time charts that show one column of log.csv as it is.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::report {

struct ColumnChart {
  std::string column{};  ///< with '-' for '_', it is also the figure's id
  std::string label{};   ///< of the axis, with the unit
  std::string caption{};
};

/// A chart is left out of the report if the log lacks its column.
std::vector<ColumnChart> column_charts(const scenario::Scenario& scenario);

}  // namespace vfnav::report
