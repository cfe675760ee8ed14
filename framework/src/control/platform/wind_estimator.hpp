// A Kalman filter for the wind, from what an autopilot reports.
//
// State:        (wₓ, w_y, c): the wind, and the offset to add to the compass. An offset that is not
//               estimated would show as a wind that turns with the aircraft.
// Prediction:   the wind is a random walk, and the offset is constant.
// Measurement:  the wind triangle, ground velocity = airspeed · n(compass + c) + w, split into its
//               parts along and across the nose n. Without a compass only the first part is used,
//               and the wind is known only after a turn.
#pragma once

#include <optional>

#include "control/decision.hpp"
#include "control/estimation/kalman.hpp"

namespace vfnav::control {

class WindEstimator {
 public:
  /// For each new pose. Without a ground speed the estimate stays as it is.
  void update(const Observation& seen);
  Vec2 wind() const { return {state_.x(), state_.y()}; }

 private:
  double compass_offset() const { return state_.z(); }

  kalman::Vector<3> state_ = kalman::Vector<3>::Zero();
  kalman::Matrix<3> covariance_ = kalman::Matrix<3>::Zero();
  std::optional<double> time_;
};

}  // namespace vfnav::control
