// MAVLink mission items, as ground stations save them, and what each command does to the route.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "geo/local_frame.hpp"
#include "text/input_error.hpp"

namespace vfnav::waypoints {

inline constexpr int command_land_start = 189;

enum class Role {
  waypoint,
  gate,    ///< a line across the route, flown as a waypoint
  spline,  ///< a waypoint that is reached on a curve
  loiter_turns,
  loiter_time,
  loiter_to_altitude,
  loiter_unlimited,
  jump,
  jump_to_tag,
  tag,
  speed,
  delay,
  take_off,  ///< comes before the route
  landing,   ///< comes after the route, as does the next
  ending,    ///< a return, or the start of a landing sequence
  fence,     ///< belongs to a fence and not to a mission
  rally,     ///< likewise, to the rally points
  aside,     ///< leaves the route as it is
  detour     ///< may change the route in a way that vfnav does not know
};

struct MissionItem {
  Location where{};
  int command = 0;  ///< a MAV_CMD
  int frame = 0;    ///< a MAV_FRAME
  /// The last three are latitude, longitude and height. NaN where the file gives none.
  std::array<double, 7> parameters{};
  std::optional<int> number{};  ///< by which a jump names it

  Role role() const;
  /// "the jump (command 177)"
  std::string title() const;

  geo::LatLon place() const { return {parameters[4], parameters[5]}; }
  double height() const { return parameters[6]; }
  /// To an autopilot, 0° 0° means wherever the vehicle is.
  bool has_place() const {
    return std::abs(parameters[4]) + std::abs(parameters[5]) > 0;  // false for NaN
  }
  bool is_above_sea_level() const { return frame == 0 || frame == 5; }
  bool is_above_home() const { return frame == 3 || frame == 6; }
  bool is_above_terrain() const { return frame == 10 || frame == 11; }
};

inline bool is_loiter(Role role) {
  return role == Role::loiter_turns || role == Role::loiter_time ||
         role == Role::loiter_to_altitude || role == Role::loiter_unlimited;
}

/// The vehicle is sent somewhere.
inline bool is_destination(Role role) {
  return role == Role::waypoint || role == Role::gate || role == Role::spline || is_loiter(role);
}

}  // namespace vfnav::waypoints
