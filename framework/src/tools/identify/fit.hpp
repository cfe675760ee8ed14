// Fits the response model to a drive: its commands are played through the model, and the speeds
// and headings that come out are matched to the measured ones. docs/how-to/identify.md states the
// model.
#pragma once

#include "identify/drive.hpp"

namespace vfnav::identify {

struct Fitted {
  double value = 0;
  double error = unlimited;  ///< its standard error
};

/// What the positions tell, against the headings and the speeds.
struct CourseFit {
  Fitted heading_offset{};  ///< rad: the measured heading minus the true one
  Fitted side_slip{};       ///< rad per g
  Fitted lever_arm{};       ///< m by which the pose lies ahead of the rear axle
  Fitted speed_scale{1};    ///< the true speed per measured speed
};

/// The dead band lies between two commanded speeds, in m/s.
struct DeadBand {
  double ignored = 0;         ///< the fastest that surely did not move the vehicle; 0 if none
  double obeyed = unlimited;  ///< the slowest that surely did
};

struct Fit {
  Fitted delay{};              ///< s
  Fitted speed_lag{};          ///< s
  Fitted speed_slowness{};     ///< 1 / max_acceleration, so that no limit is 0
  Fitted speed_gain{1};        ///< the speed reached, per speed commanded
  Fitted steering_lag{};       ///< s
  Fitted steering_slowness{};  ///< 1 / max_steering_rate
  Fitted steering_gain{1};
  Fitted steering_bias{};
  Fitted steering_backlash{};  ///< the total play
  Fitted understeer{};         ///< steering lost per g
  /// s per m/s. The tyres add a lag that grows with the speed, and that would pass for backlash.
  /// `steering_lag` includes it, at the drive's mean speed.
  Fitted tyre_lag{};
  Fitted braking_slowness{};  ///< as `speed_slowness`, which is for speeding up
  DeadBand dead_band{};
  CourseFit course{};
  double speed_misfit = 0;    ///< m/s, root mean square
  double heading_misfit = 0;  ///< rad, likewise
};

/// The stated response plays no part. A drive of a few seconds gives unlimited errors.
Fit fit_response(const Drive& drive);

/// For a ground vehicle. The commands play no part.
CourseFit fit_course(const std::vector<Stretch>& stretches);

}  // namespace vfnav::identify
