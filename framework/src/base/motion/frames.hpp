// Poses as changes of frame.
#pragma once

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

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
