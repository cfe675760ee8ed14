// What the vehicle did: the truth in simulation, the measurement on hardware.
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::metrics {

struct Motion {
  Pose pose{};              ///< the heading is over the ground
  double speed = 0;         ///< m/s, negative in reverse; an aircraft's is its airspeed
  double ground_speed = 0;  ///< m/s, likewise
  double yaw_rate = 0;      ///< rad/s, of the heading
  double altitude = 0;      ///< m above home, if the mission has altitudes
};

}  // namespace vfnav::metrics
