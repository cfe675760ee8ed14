// The waypoints of a file that another program wrote, whichever format it has.
#pragma once

#include <optional>
#include <string>

#include "config/section.hpp"
#include "geo/local_frame.hpp"
#include "text/read_text.hpp"

namespace vfnav::waypoints {

inline constexpr std::size_t max_file_size = 32 * text::mebibyte;
inline constexpr std::size_t max_waypoints = 5000;

struct Request {
  std::string file{};                      ///< its name, for messages
  bool has_altitude = false;               ///< a ground vehicle's waypoints get no altitude
  std::optional<double> home_elevation{};  ///< m above sea level, in place of the file's own
};

struct WaypointFile {
  /// As a scenario would list them, each value with its place in the file, so that they go through
  /// the same checks. Altitudes are above home.
  config::Node list{.kind = config::Node::Kind::list};
  std::optional<geo::LatLon> home{};
  std::optional<double> home_elevation{};  ///< m above sea level, if a height was converted with it
  config::Warnings warnings{};
};

/// Tells CSV, QGroundControl's .plan, QGC WPL 110, GPX and Nav2's YAML apart by their content.
/// `text` is decoded already. Throws InputError.
WaypointFile parse(const std::string& text, const Request& request);

}  // namespace vfnav::waypoints
