// GPX 1.0 and 1.1, as waypoints or as a line to follow.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/section.hpp"
#include "geo/local_frame.hpp"

namespace vfnav::waypoints {

/// For a message about the point with `index` among `count`, since many points may share a line:
/// "track.gpx:1: point 12 of 300". Points are counted from 1.
Location numbered_point(const Location& where, std::size_t index, std::size_t count);

struct GpxPoint {
  geo::LatLon place{};
  std::optional<double> elevation{};  ///< m above sea level
  int line = 0;
};

/// A file may hold points of three kinds. As waypoints, a route comes before single points and
/// those before a track; as a path, a track comes first.
enum class GpxUse { waypoints, path };

bool is_xml(std::string_view text);

/// `text` is decoded already. Throws InputError.
std::vector<GpxPoint> parse_gpx(const std::string& text, const std::string& file, GpxUse use,
                                config::Warnings& warnings);

}  // namespace vfnav::waypoints
