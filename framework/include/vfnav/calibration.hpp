// How a real vehicle differs from its model. vfnav estimates all of this while it drives.
#pragma once

namespace vfnav {

/// The model, with a for the lateral acceleration in units of g:
///
///     steering that acts = steering_gain × commanded steering + steering_bias - understeer × a
///     measured heading   = heading + heading_offset
///     course of the pose = heading - side_slip × a
///     speed              = speed_scale × measured speed
///
/// Steering is in the units of Actuation::steering, which are rad for a car. Left is positive.
struct Calibration {
  double steering_bias = 0;
  double steering_gain = 1;
  double understeer = 0;      ///< steering per g
  double heading_offset = 0;  ///< rad
  double side_slip = 0;       ///< rad per g
  double speed_scale = 1;

  bool operator==(const Calibration&) const = default;
};

}  // namespace vfnav
