// A ground station's mission, turned into waypoints.
#pragma once

#include <vector>

#include "waypoints/commands.hpp"
#include "waypoints/waypoint_file.hpp"

namespace vfnav::waypoints {

struct ItemList {
  MissionItem home{};
  std::vector<MissionItem> items{};
  double cruise_speed = 0;  ///< m/s; 0 if the file gives none
  Location cruise_speed_where{};
};

/// An item that vfnav does not fly is named in a warning, or refused where leaving it out would
/// change the route. Throws InputError.
WaypointFile convert_items(const ItemList& mission, const Request& request);

}  // namespace vfnav::waypoints
