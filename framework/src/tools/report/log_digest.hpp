// A log of any length, cut down to what a page can draw.
#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "report/column_charts.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::report {

struct TrackPoint {
  double time = 0;
  Pose pose{};
  double speed = 0;
  double field_error = 0;
  int waypoint = 0;
  Gear gear = Gear::forward;  ///< as last commanded
};

struct LogDigest {
  /// Evenly spaced in time, with the first row, the last, and those at which the gear changes.
  std::vector<TrackPoint> track{};
  /// Of every row. A long log is cut into stretches, and gives the first and last time of each.
  std::vector<double> times{};
  /// A value or NaN for each of `times`. A stretch gives its lowest and its highest, in the order
  /// in which they came, so that no peak is lost.
  std::map<std::string, std::vector<double>> series{};
  double least_clearance = unlimited;  ///< m from an obstacle, at a tick
  Pose closest{};                      ///< where that was
};

/// The series include the columns of `charts` that the log has. Throws InputError.
LogDigest digest_log(const std::filesystem::path& file, const scenario::Mission& mission,
                     std::span<const ColumnChart> charts);

}  // namespace vfnav::report
