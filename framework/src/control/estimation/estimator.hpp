// Turns what the sensors report into the state that the mission, the field and the law act on.
// docs/reference/response.md explains the method.
#pragma once

#include "control/estimation/actuator_predictor.hpp"
#include "control/estimation/backlash_compensator.hpp"
#include "control/estimation/dead_band_estimator.hpp"
#include "control/estimation/estimate.hpp"
#include "control/estimation/pose_filter.hpp"
#include "control/estimation/rest_detector.hpp"
#include "control/estimation/speed_lag_estimator.hpp"
#include "control/platform/platform.hpp"
#include "motion/copy_members.hpp"

namespace vfnav::control {

class Estimator {
 public:
  /// `platform` estimates the wind, and must outlive the estimator.
  Estimator(EstimatorSettings settings, Platform& platform);
  Estimator(const Estimator&) = delete;
  Estimator& operator=(const Estimator&) = delete;
  ~Estimator() = default;

  /// Calls the vehicle plugin, except for the first observation.
  const Estimate& update(const Observation& seen);

  const Estimate& estimate() const { return estimate_; }
  /// Where dead reckoning led from the last estimate, before the newest measured pose corrected it.
  const Pose& reckoned() const { return filtering_ ? reckoned_ : estimate_.now.pose; }
  bool predicts() const { return filtering_ && !ideal_; }
  /// s by which `Estimate::ahead` leads the present.
  double look_ahead_time() const {
    const Response& response = settings_.vehicle.response;
    return predicts() ? response.delay + response.steering_lag + filter_.steering_delay() : 0;
  }

  /// The curvature to send so that the real steering gives that of `asked`, whose speed is negative
  /// in reverse. It takes only from the room that `asked` leaves within `limits`.
  double trimmed(const Command& asked, const Limits& limits) const {
    return filtering_ ? calibrated(asked, limits) : asked.curvature;
  }

  /// Is told each command as it is sent. `intended` is its curvature before it was trimmed.
  void commanded(const Actuation& sent, double intended) {
    if (predicts() && settings_.vehicle.response.steering_backlash > 0)
      backlash_.follow((intended - curvature_) / curve_.slope(intended));
    curvature_ = intended;
    motion::copy_members(sent, sent_);
  }

  /// As stated, and then as learned.
  const Calibration& calibration() const {
    return filtering_ ? filter_.calibration() : settings_.calibration;
  }

 private:
  bool is_repeated(const Observation& seen) const;
  void follow_sensor(const Observation& seen, bool current, bool later);
  bool moved_ideally(const Observation& seen, Vec2 forward) const;
  Pose carried_forward(const Pose& pose, const Observation& seen) const;
  void start_filter(const Observation& seen);
  void watch_speed(const Observation& seen);
  void dead_reckon(const Observation& seen);
  void predict_ahead();
  double calibrated(const Command& asked, const Limits& limits) const;
  PoseFilter::Cornering cornering(double speed, double curvature) const;

  EstimatorSettings settings_;
  Platform* platform_;
  bool ideal_;  ///< by vehicle.response
  /// The share of an error of the modelled speed that is left after the delay, and in the mean over
  /// it.
  double speed_error_kept_ = 0;
  double speed_error_mean_ = 0;
  double per_delay_ = 0;  ///< 1/s; 0 without a delay
  SteeringCurve curve_;
  ActuatorPredictor actuators_;
  BacklashCompensator backlash_;
  DeadBandEstimator dead_band_;
  SpeedLagEstimator speed_lag_;
  RestDetector rest_;
  PoseFilter filter_;
  /// False for as long as every pose is just where an ideal vehicle would be.
  bool filtering_ = false;
  double hard_turn_ = 0;  ///< rad turned so far with over half of the steering
  Estimate estimate_;
  Pose reckoned_;

  bool started_ = false;
  double time_ = 0;
  double pose_time_ = 0;
  double pose_changed_at_ = 0;  ///< s
  Pose measured_;
  double curvature_ = 0;
  Actuation sent_;
};

}  // namespace vfnav::control
