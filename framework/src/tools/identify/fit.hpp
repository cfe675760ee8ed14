// Fits the response model to a drive: its commands are played through the model, and the speeds
// and headings that come out are matched to the measured ones.
#pragma once

#include "identify/drive.hpp"

namespace vfnav::identify {

struct Fitted {
  double value = 0;
  double error = unlimited;  ///< its standard error
};

struct Fit {
  Fitted delay{};              ///< s
  Fitted speed_lag{};          ///< s
  Fitted speed_slowness{};     ///< 1 / max_acceleration, so that no limit is 0
  Fitted speed_gain{};         ///< the speed reached, per speed commanded
  Fitted steering_lag{};       ///< s
  Fitted steering_slowness{};  ///< 1 / max_steering_rate
  Fitted steering_gain{};
  Fitted steering_bias{};
  double speed_misfit = 0;    ///< m/s, root mean square
  double heading_misfit = 0;  ///< rad, likewise
};

/// The stated response plays no part. A drive of a few seconds gives unlimited errors.
Fit fit_response(const Drive& drive, const scenario::Scenario& scenario);

}  // namespace vfnav::identify
