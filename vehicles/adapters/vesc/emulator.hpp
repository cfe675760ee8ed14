// A VESC on a pseudo-terminal.
#pragma once

#include "vfnav/emulator.hpp"

namespace vfnav::vehicles::vesc {

/// One car's calibration. The defaults are F1TENTH's.
struct Calibration {
  double erpm_gain = 4614;  ///< per m/s
  double min_erpm = 900;
  double max_erpm = 23'250;
  double servo_gain = -1.2135;  ///< per rad
  double servo_offset = 0.5304;
  double servo_min = 0.15;
  double servo_max = 0.85;

  /// m/s. Asked for less, the firmware's speed controller lets go of the motor.
  double slowest_speed() const { return min_erpm / std::abs(erpm_gain); }
  double steering_at(double servo) const { return (servo - servo_offset) / servo_gain; }
};

std::unique_ptr<Emulator> make_emulator(const Calibration& calibration);

}  // namespace vfnav::vehicles::vesc
