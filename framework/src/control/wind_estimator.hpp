// The wind, from what an autopilot reports.
#pragma once

#include <optional>

#include "control/covariance.hpp"
#include "control/decision.hpp"

namespace vfnav::control {

/// A Kalman filter on the wind triangle: ground velocity = air velocity + wind.
class WindEstimator {
 public:
  /// For each new pose. Without a ground speed the estimate stays as it is.
  void update(const Observation& seen);
  Vec2 wind() const { return wind_; }

 private:
  void absorb(Vec2 direction, double innovation, double variance);

  Vec2 wind_;
  Covariance<2> covariance_;
  std::optional<double> time_;
};

}  // namespace vfnav::control
