// The waypoints of a file that another program wrote, whichever format it has.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/section.hpp"
#include "geo/local_frame.hpp"
#include "text/read_text.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::waypoints {

inline constexpr std::size_t max_file_size = 32 * text::mebibyte;
inline constexpr std::size_t max_waypoints = 40'000;  ///< in a file, or inline

struct Request {
  std::string file{};                      ///< its name, for messages
  bool has_altitude = false;               ///< a ground vehicle's waypoints get no altitude
  std::optional<double> home_elevation{};  ///< m above sea level, in place of the file's own

  // The rest shapes a ground station's speeds, loiters and laps.
  Limits limits{.max_speed = 1000, .max_yaw_rate = unlimited};
  double curvature_share = 1;     ///< of the limit, that a circle may use
  double max_climb_rate = 2;      ///< m/s
  std::optional<double> speed{};  ///< m/s, in place of the file's cruise speed
  int loops = 1;                  ///< laps of what has no end
};

struct FileZone {
  config::Node shape{};  ///< as an item of `mission.geofence.keep_in`
  bool keep_out = false;
};

/// A simulation may go on in spite of it, but a real vehicle may not.
struct HardwareProblem {
  Location where{};
  std::string message{};
};

/// What `mission.loop_from` and `mission.loops` must become.
struct Repeat {
  int loop_from = 0;
  int loops = 1;
};

struct WaypointFile {
  /// As a scenario would list them, each value with its place in the file, so that they go through
  /// the same checks. Altitudes are above home.
  config::Node list{.kind = config::Node::Kind::list};
  std::optional<geo::LatLon> home{};
  std::optional<double> home_elevation{};  ///< m above sea level, if a height was converted with it
  std::optional<Repeat> repeat{};          ///< if the mission has no end
  std::vector<FileZone> fence{};
  config::Warnings warnings{};
  std::vector<HardwareProblem> hardware_problems{};
};

/// Tells CSV, QGroundControl's .plan, QGC WPL 110, GPX and Nav2's YAML apart by their content.
/// `text` is decoded already. Throws InputError.
WaypointFile parse(const std::string& text, const Request& request);

}  // namespace vfnav::waypoints
