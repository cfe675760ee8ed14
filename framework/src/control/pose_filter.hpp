// An extended Kalman filter for the pose and the steering bias. It measures the sensor's noise
// itself, so there is nothing to tune.
#pragma once

#include "control/covariance.hpp"
#include "control/tolerance.hpp"

namespace vfnav::control {

/// `pose` after `distance` along an arc that turns it by `turn`.
Pose along_arc(const Pose& pose, double distance, double turn);

/// The variance of white noise on a signal, from how far its steps are off the expected ones. It
/// works on the change of that error from step to step, which a wrong model hardly reaches.
class NoiseGauge {
 public:
  /// `least` is the variance below which a sensor counts as exact.
  explicit NoiseGauge(double least) : least_(least) {}

  void add(double step_error);
  bool settled() const { return count_ > 8; }
  double variance() const { return variance_ + least_; }

 private:
  double least_;
  double variance_ = 0;
  double previous_ = 0;
  int count_ = 0;
};

class PoseFilter {
 public:
  /// The motion of one tick, by dead reckoning.
  struct Step {
    double duration = 0;        ///< s
    double distance = 0;        ///< m
    double turn = 0;            ///< rad, with the present estimate of the bias
    double turn_per_bias = 0;   ///< its derivative
    double distance_doubt = 0;  ///< m that a mistimed speed may add
    double turn_doubt = 0;      ///< rad that a mistimed steering may add
  };

  struct Settings {
    double turn_radius = 1;    ///< m: the scale of the model's errors
    double full_steering = 1;  ///< the scale of the bias
    double bias = 0;           ///< to start from
  };

  PoseFilter(const Pose& pose, const Settings& settings);

  void predict(const Step& step);
  /// `measured` holds for the present time. A jump is taken at its word.
  void correct(const Pose& measured);

  const Pose& pose() const { return pose_; }
  /// In units of Actuation::steering.
  double bias() const { return bias_; }
  /// Standard deviations.
  PoseError uncertainty() const;

 private:
  enum Element : std::size_t { east, north, heading, steering };

  void absorb(Element element, double measured, const NoiseGauge& noise);
  double& value(Element element);

  Settings settings_;
  Pose pose_;
  double bias_;
  Covariance<4> covariance_;
  NoiseGauge position_noise_x_{1e-12};
  NoiseGauge position_noise_y_{1e-12};
  NoiseGauge heading_noise_{1e-12};
  Pose residual_;  ///< the last measurement, less the estimate that it led to
};

}  // namespace vfnav::control
