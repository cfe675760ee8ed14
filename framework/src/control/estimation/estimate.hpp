// What the estimator is told and what it gives, without the filter's heavy headers.
#pragma once

#include "control/tolerance.hpp"
#include "control/vehicle_model.hpp"
#include "vfnav/calibration.hpp"

namespace vfnav::control {

struct EstimatorSettings {
  double period = 0.02;  ///< s between ticks
  VehicleModel vehicle{};
  Calibration calibration{};  ///< as far as it is known beforehand
  bool on_wheels = true;  ///< so it has tyres that slip, and a heading that differs from its course
  bool compensate = true;  ///< false passes the measured pose on as it is
};

/// The shares of the limits on turning that are left to plans and laws.
struct TurningShare {
  double curvature = 1;  ///< by a weak steering
  double at_speed = 1;   ///< of the yaw rate and the lateral acceleration, by understeer too

  bool is_whole() const { return curvature == 1 && at_speed == 1; }

  Limits of(Limits limits) const {
    limits.max_curvature *= curvature;
    limits.max_yaw_rate *= at_speed;
    limits.max_lateral_acceleration *= at_speed;
    return limits;
  }
};

struct Estimate {
  State now{};  ///< its speed is negative in reverse
  /// Where a command given now takes effect. A law that steers this state as if the vehicle were
  /// ideal steers the real one. Its heading is the direction in which the pose will move.
  State ahead{};
  double coast =
      0;  ///< m that the vehicle would still cover, were it told to stop now; not negative
  PoseError uncertainty{};  ///< of `now`, as standard deviations
  /// It has stood still for a short dwell. A vehicle that is seen to be ideal needs none.
  bool standing = false;
  double slowest_speed = 0;  ///< m/s: a lower command, other than a stop, would not move it
  TurningShare turning{};
};

}  // namespace vfnav::control
