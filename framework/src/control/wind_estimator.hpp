// The wind, from what an autopilot reports.
#pragma once

#include <optional>

#include "control/covariance.hpp"
#include "control/decision.hpp"

namespace vfnav::control {

/// A Kalman filter on the wind triangle: ground velocity = air velocity + wind. It also learns the
/// compass's offset, which would otherwise show as a wind that turns with the aircraft.
class WindEstimator {
 public:
  /// For each new pose. Without a ground speed the estimate stays as it is.
  void update(const Observation& seen);
  Vec2 wind() const { return wind_; }

 private:
  void absorb(const Covariance<3>::Vector& direction, double innovation, double variance);

  Vec2 wind_;
  double compass_offset_ = 0;  ///< rad, to add to what it reads
  Covariance<3> covariance_;
  std::optional<double> time_;
};

}  // namespace vfnav::control
