// An extended Kalman filter for the pose and the steering bias. It measures the sensor's noise
// itself, so there is nothing to tune.
//
// State:        s = (x, y, θ, b), where b is the steering bias.
// Prediction:   the vehicle drives an arc of length d that turns it by φ(b). With c = θ + φ/2,
//                 x ← x + d cos c,   y ← y + d sin c,   θ ← θ + φ,   b ← b,
//                 P ← F P Fᵀ + Q,
//               where F is the Jacobian of that step. The pose itself follows the exact arc.
// Process noise: Q grows with the distance driven, in turning radii, along and across the heading.
//               pose_filter.cpp gives each term.
// Measurement:  x, y and θ directly, each with white noise of an estimated variance.
//
// It assumes that the vehicle does not slip sideways, that the bias changes slowly, and that the
// noise of the three channels is independent. It never throws and never allocates.
#pragma once

#include "control/estimation/kalman.hpp"
#include "control/estimation/noise_estimator.hpp"
#include "control/tolerance.hpp"

namespace vfnav::control {

class PoseFilter {
 public:
  /// The motion of one tick, by dead reckoning.
  struct Step {
    double duration = 0;        ///< s
    double distance = 0;        ///< d, m
    double turn = 0;            ///< φ, rad, with the present estimate of the bias
    double turn_per_bias = 0;   ///< ∂φ/∂b
    double distance_sigma = 0;  ///< m that a mistimed speed may add
    double turn_sigma = 0;      ///< rad that a mistimed steering may add
  };

  struct Settings {
    double turn_radius = 1;    ///< m: the scale of the model's errors
    double full_steering = 1;  ///< the scale of the bias
    double bias = 0;           ///< to start from
  };

  PoseFilter(const Pose& pose, const Settings& settings);

  void predict(const Step& step);
  /// `measured` holds for the present time. A pose that jumps replaces the estimate.
  void update(const Pose& measured);

  Pose pose() const { return {{state_[east], state_[north]}, state_[heading]}; }
  /// In units of Actuation::steering.
  double bias() const { return state_[steering_bias]; }
  /// Standard deviations.
  PoseError uncertainty() const;

 private:
  enum Element : Eigen::Index { east, north, heading, steering_bias };

  void add_process_noise(const Step& step, Vec2 forward);
  void update(Element element, double measured, const NoiseEstimator& noise);

  Settings settings_;
  kalman::Vector<4> state_;
  kalman::Matrix<4> covariance_ = kalman::Matrix<4>::Zero();
  NoiseEstimator east_noise_;
  NoiseEstimator north_noise_;
  NoiseEstimator heading_noise_;
  Pose residual_;  ///< the last measurement, less the estimate that it led to
};

}  // namespace vfnav::control
