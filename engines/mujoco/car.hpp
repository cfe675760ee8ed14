// A four-wheeled car in MuJoCo. This header does not need MuJoCo itself.
#pragma once

#include <memory>

#include "vfnav/engine.hpp"

namespace vfnav::engines::mujoco {

struct CarDesign {
  double wheelbase = 0;      ///< m
  double track = 0;          ///< m
  double wheel_radius = 0;   ///< m
  double mass = 0;           ///< kg, with the wheels
  double height = 0;         ///< m: of the body's centre of mass, which is midway between the axles
  double steering_stop = 0;  ///< rad, of the bicycle model
  double max_drive_force = 0;  ///< N at the road, driving or braking
  double friction = 0;
  double slope = 0;   ///< rad
  double uphill = 0;  ///< rad, counter-clockwise from east
  double step = 0;    ///< s, the longest
};

/// Throws Refusal, with the remedy, if MuJoCo cannot be used.
void require_mujoco();

/// An engine that needs no `configure`.
std::unique_ptr<Engine> make_car(const CarDesign& design);

}  // namespace vfnav::engines::mujoco
