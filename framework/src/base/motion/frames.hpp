// Poses and directions, as seen from one another.
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// rad, from the direction of `from` to that of `to`, within ±π; left is positive.
inline double angle_between(Vec2 from, Vec2 to) {
  return std::atan2(cross(from, to), dot(from, to));
}

/// `vector` in a frame whose x axis is `axis`. The result is scaled by the length of `axis`.
inline Vec2 in_frame(Vec2 axis, Vec2 vector) { return {dot(axis, vector), cross(axis, vector)}; }

/// Where `inner`, given in the frame of `outer`, stands in the frame that `outer` is given in.
inline Pose compose(const Pose& outer, const Pose& inner) {
  const Vec2 forward = unit_vector(outer.heading);
  return {outer.position + inner.position.x * forward + inner.position.y * left_of(forward),
          wrap_angle(outer.heading + inner.heading)};
}

inline Pose inverse(const Pose& pose) {
  return compose({.heading = -pose.heading}, {.position = -pose.position});
}

}  // namespace vfnav::motion
