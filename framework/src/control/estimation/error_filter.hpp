// The covariance half of the pose filter: an error-state Kalman filter for the pose and for every
// member of Calibration.
//
// Error state:  e = δ(x, y, ψ, b, G, K, h, S, w, τ). ψ is the heading as the sensor measures it.
//               The others are the steering bias and gain, understeer, heading offset, side slip,
//               speed scale, and the time by which the steering is later than stated.
// Motion:       over a step with the odometry (D, T, U, Δω), at q = v|v| / g and the steering's
// slope s,
//                 distance   d = w D
//                 turn       φ = w (G (T - τ Δω) + b U) / (1 + K s q)
//                 side slip  l = -S q φ
//               and the vehicle drives that arc from the heading ψ - h.
// Prediction:   P ← F P Fᵀ + Q, where F is the Jacobian of that motion. Q grows with the distance
//               in turning radii; error_filter.cpp gives each term.
// Measurement:  x, y and ψ directly, each with white noise.
//
// It assumes that the calibration changes slowly, and that the noise of the three channels is
// independent. It never throws and never allocates.
#pragma once

#include "control/estimation/kalman.hpp"
#include "vfnav/geometry.hpp"

namespace vfnav::control {

class ErrorFilter {
 public:
  enum Element : Eigen::Index {
    east,
    north,
    heading,
    steering_bias,
    steering_gain,
    understeer,
    heading_offset,
    side_slip,
    speed_scale,
    steering_delay,
    elements
  };
  using Error = kalman::Vector<elements>;

  struct Settings {
    double turn_radius = 1;    ///< m: the scale of the model's errors
    double full_steering = 1;  ///< the scale of the steering's errors
    double steering_time = 0;  ///< s: the steering's stated delay and lag; with none, τ stays 0
    bool on_wheels = true;     ///< otherwise h, S, K and w are taken to be known
  };

  /// A step of the motion, and its derivatives.
  struct Step {
    double duration = 0;  ///< s
    Vec2 direction{};     ///< of the chord; a unit vector
    double distance = 0;  ///< d, m
    double turn = 0;      ///< φ, rad
    double spin = 0;      ///< rad turned in place
    double turn_per_bias = 0;
    double turn_per_gain = 0;
    double turn_per_understeer = 0;
    double turn_per_delay = 0;
    double slip_per_side_slip = 0;  ///< ∂l/∂S
    double speed_change = 0;        ///< m/s
  };

  explicit ErrorFilter(const Settings& settings);

  void predict(const Step& step);

  /// Adds to `error` what a measurement of `element` tells. `innovation` is the measurement minus
  /// the estimate that `error` corrects.
  void update(Element element, double innovation, double noise_variance, Error& error);

  /// The estimate of `element` has been replaced by a measurement.
  void reset(Element element, double noise_variance);

  /// A heading that keeps jumping may mean that the bias has changed, or the timing is wrong.
  void widen_steering_variance();

  double variance(Element element) const { return covariance_(element, element); }

  /// e ← F e.
  static void carry(const Step& step, Error& error);

 private:
  void add_process_noise(const Step& step);

  Settings settings_;
  double timing_sigma_;        ///< s by which a change of the steering may be early or late
  double unsettled_rate_ = 0;  ///< rad/s of those changes that may not have acted yet
  Error initial_variance_;
  kalman::Matrix<elements> covariance_;
};

}  // namespace vfnav::control
