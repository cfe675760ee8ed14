// Poses as changes of frame.
#pragma once

#include "geo/local_frame.hpp"

namespace vfnav::hardware {

/// Where `inner`, given in the frame of `outer`, stands in the frame that `outer` is given in.
inline Pose compose(const Pose& outer, const Pose& inner) {
  const Vec2 forward = unit_vector(outer.heading);
  return {outer.position + inner.position.x * forward + inner.position.y * left_of(forward),
          wrap_angle(outer.heading + inner.heading)};
}

inline Pose inverse(const Pose& pose) {
  return compose({.heading = -pose.heading}, {.position = -pose.position});
}

/// How far true north at `point` is turned from the frame's y axis, counter-clockwise. Meridians
/// converge: at 45° of latitude it is half a degree for every 55 km east.
inline double north_turn(const geo::LocalFrame& frame, geo::LatLon point) {
  const double step = point.latitude > 0 ? -1e-4 : 1e-4;  // degrees, away from the pole
  const Vec2 along =
      frame.to_local({point.latitude + step, point.longitude}) - frame.to_local(point);
  return wrap_angle(angle_of(along / step) - pi / 2);
}

}  // namespace vfnav::hardware
