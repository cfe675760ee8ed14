// MAVLink mission items, as ground stations save them, turned into waypoints.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "waypoints/waypoint_file.hpp"

namespace vfnav::waypoints {

inline constexpr int command_land = 21;

struct MissionItem {
  Location where{};
  int command = 0;  ///< a MAV_CMD
  int frame = 0;    ///< a MAV_FRAME
  /// The last three are latitude, longitude and height. NaN where the file gives none.
  std::array<double, 7> parameters{};

  geo::LatLon place() const { return {parameters[4], parameters[5]}; }
  double height() const { return parameters[6]; }
  /// To an autopilot, 0° 0° means wherever the vehicle is.
  bool has_place() const {
    return std::abs(parameters[4]) + std::abs(parameters[5]) > 0;  // false for NaN
  }
  bool is_above_sea_level() const { return frame == 0 || frame == 5; }
};

/// An item that vfnav does not fly is named in a warning, or refused where leaving it out would
/// change the route. Throws InputError.
WaypointFile convert_items(const MissionItem& home, const std::vector<MissionItem>& items,
                           const Request& request);

}  // namespace vfnav::waypoints
