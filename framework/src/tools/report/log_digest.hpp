// A log of any length, cut down to what a page can draw.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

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

struct SeriesPoint {
  double time = 0;
  double value = 0;
};

struct LogDigest {
  /// Evenly spaced in time, with the first row, the last, and those at which the gear changes.
  std::vector<TrackPoint> track{};
  /// The lowest and the highest value of each stretch of time, so that no peak is lost.
  std::map<std::string, std::vector<SeriesPoint>> series{};
  double least_clearance = unlimited;  ///< m from an obstacle, at a tick
  Pose closest{};                      ///< where that was
};

/// Throws InputError.
LogDigest digest_log(const std::filesystem::path& file, const scenario::Mission& mission);

}  // namespace vfnav::report
