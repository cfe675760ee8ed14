// Where a vehicle's pose must stay.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {

/// A polygon, or else a circle.
struct FenceZone {
  std::vector<Vec2> polygon{};
  double radius = 0;             ///< m
  std::optional<Vec2> centre{};  ///< by default `home`
  bool keep_out = false;         ///< the vehicle must stay outside it, and not inside
};

/// Every zone must be kept to. `home` is where the vehicle was when the run began.
struct Geofence {
  std::vector<FenceZone> zones{};

  /// It does not allocate.
  bool allows(Vec2 point, Vec2 home) const;

  /// The first of `start`, the waypoints and the reference path that is not allowed, in words.
  std::optional<std::string> check_mission(const MissionSpec& mission, std::optional<Vec2> start,
                                           Vec2 home) const;

  /// "the vehicle left the geofence at x 3.00, y 4.00", or that it entered a keep-out zone there.
  std::string breach_text(Vec2 position, Vec2 home) const;
};

}  // namespace vfnav::control
