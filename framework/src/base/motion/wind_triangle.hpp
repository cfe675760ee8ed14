// The wind triangle: ground velocity = air velocity + wind.
#pragma once

#include <algorithm>

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// The motion over the ground of an aircraft that holds a course in wind.
struct OverGround {
  double speed = 0;            ///< m/s
  double curvature_ratio = 1;  ///< curvature over the ground, per curvature through the air
};

/// `course` is a unit vector. `wind` is the air's velocity, in m/s.
inline OverGround over_ground(double airspeed, Vec2 course, Vec2 wind) {
  if (wind == Vec2{} || airspeed <= 0) return {airspeed, 1};
  const double sin_crab = cross(course, wind) / airspeed;
  const double cos_crab = std::sqrt(std::max(1e-6, 1 - sin_crab * sin_crab));
  const double speed = std::max(airspeed * cos_crab + dot(course, wind), 0.01 * airspeed);
  return {speed, cos_crab * airspeed * airspeed / (speed * speed)};
}

}  // namespace vfnav::motion
