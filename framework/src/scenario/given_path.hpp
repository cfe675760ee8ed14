// The points of `mission.path` as the user gave them, and the steps of `read_path` that use them.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::paths {
struct Smoothed;
}

namespace vfnav::scenario {

struct GivenPath {
  struct Place {
    int line = 0;
    int column = 0;
  };

  std::vector<PathSource::Point> points{};
  std::vector<Place> places{};  ///< in `file`, for each point; none for points from memory
  std::string file{};           ///< the table's, or the scenario's for inline points
  bool numbered = false;  ///< a message gives the point's number too, since a line may hold many

  void add(const PathSource::Point& point, Place place) {
    points.push_back(point);
    places.push_back(place);
  }
  Location where(std::size_t index) const;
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
