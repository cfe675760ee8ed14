// Copies for the tick's hot path. The compiler copies a struct 16 bytes at a time. If its numbers
// were just written one by one, that stalls the processor for as long as twenty multiplications.
#pragma once

#include "vfnav/vehicle.hpp"

namespace vfnav::motion {

inline void copy_members(const Actuation& from, Actuation& to) {
  to = {from.speed, from.steering, from.spin_rate};
}

inline void copy_members(const Pose& from, Pose& to) {
  to = {{from.position.x, from.position.y}, from.heading};
}

/// For a Command, or another struct of its three members.
template <class Motion>
void copy_members(const Motion& from, Motion& to) {
  to = {from.speed, from.curvature, from.spin_rate};
}

}  // namespace vfnav::motion
