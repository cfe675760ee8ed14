// GPX 1.0 and 1.1, as waypoints or as a line to follow.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/section.hpp"
#include "geo/local_frame.hpp"

namespace vfnav::waypoints {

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
