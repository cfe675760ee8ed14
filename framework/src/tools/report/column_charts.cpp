#include "report/column_charts.hpp"

namespace vfnav::report {

std::vector<ColumnChart> column_charts(const scenario::Scenario& /*scenario*/) {
  std::vector<ColumnChart> charts;
  charts.push_back({"cross_track_error", "error (m)",
                    "Cross-track error from the reference path; left is positive."});
  return charts;
}

}  // namespace vfnav::report
