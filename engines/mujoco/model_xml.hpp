// The car as a MuJoCo model: a free body on four wheels, of which the front two steer.
#pragma once

#include <array>
#include <string>

#include "car.hpp"

namespace vfnav::engines::mujoco {

/// The body's frame is at the middle of the rear axle, with x forward and z up.
std::string model_xml(const CarDesign& design);

// Indices into MuJoCo's velocities and forces, left wheel first. The body has the first six.
inline constexpr int yaw_joint = 5;
inline constexpr std::array rear_wheel_joints{6, 7};
inline constexpr std::array steering_joints{8, 10};
inline constexpr std::array front_wheel_joints{9, 11};
/// Among the positions, the body's quaternion takes one place more than its angular velocity.
constexpr int position_of(int joint) { return joint + 1; }

/// kg m² of each steering joint, nearly all of it the geared motor's.
inline double steering_inertia(const CarDesign& design) {
  return 0.2 * design.mass * design.wheel_radius * design.wheel_radius;
}

}  // namespace vfnav::engines::mujoco
