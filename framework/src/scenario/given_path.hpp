// The points of `mission.path` as the user gave them, and the steps of `read_path` that use them.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::paths {
struct Smoothed;
}

namespace vfnav::scenario {

struct GivenPath {
  std::vector<PathSource::Point> points{};
  std::vector<int> lines{};  ///< of `file`, for each point; none for points from memory
  std::string file{};        ///< the table's, or the scenario's for inline points

  void add(const PathSource::Point& point, int line) {
    points.push_back(point);
    lines.push_back(line);
  }
  Location where(std::size_t index) const {
    if (lines.empty()) return {"point " + std::to_string(index) + " of " + file};
    return {file, lines[index]};
  }
};

/// Of one item of `mission.path.points`.
Parameters path_point_keys(PathSource::Point& point);

/// From `points`, or else from `file`. There is at least one. It may set the origin.
GivenPath read_path_points(const config::Section& section, const std::filesystem::path& file,
                           Scenario& scenario);

/// For points that a program gives: the checks that written ones get.
GivenPath check_path_points(std::span<const PathSource::Point> points);

/// Limits the speed along `path` as its given points ask. False if none of them has a speed.
/// `radius` is the path's tightest, in m.
bool apply_path_speeds(const GivenPath& given, bool closed, double radius, paths::Smoothed& path,
                       Scenario& scenario);

}  // namespace vfnav::scenario
