// Turns what the sensors report into the state that the mission, the field and the law act on.
// docs/response.md explains the method.
#pragma once

#include <optional>

#include "control/estimation/actuator_predictor.hpp"
#include "control/estimation/estimate.hpp"
#include "control/estimation/pose_filter.hpp"
#include "control/platform/platform.hpp"

namespace vfnav::control {

class Estimator {
 public:
  /// `platform` estimates the wind, and must outlive the estimator.
  Estimator(EstimatorSettings settings, Platform& platform);

  /// Calls the vehicle plugin, except for the first observation.
  const Estimate& update(const Observation& seen);

  const Estimate& estimate() const { return estimate_; }
  bool predicts() const { return filter_ && !ideal_; }

  /// The curvature to send so that the biased steering gives that of `asked`. It takes only from
  /// the room that `asked` leaves within `limits`.
  double trimmed(const Command& asked, const Limits& limits) const {
    return filter_ ? against_bias(asked, limits) : asked.curvature;
  }

  /// Is told each command as it is sent. `intended` is its curvature before it was trimmed.
  void commanded(const Actuation& sent, double intended) {
    actuators_.command(sent);
    curvature_ = intended;
  }

  /// In units of Actuation::steering.
  double steering_bias() const {
    return filter_ ? filter_->bias() : settings_.calibration.steering_bias;
  }

 private:
  bool moved_ideally(const Observation& seen, Vec2 forward) const;
  Pose carried_forward(const Observation& seen) const;
  void start_filter(const Observation& seen);
  void dead_reckon(const Observation& seen);
  void predict_ahead();
  double against_bias(const Command& asked, const Limits& limits) const;
  double course_rate(const Actuation& actuators, const State& state) const;

  EstimatorSettings settings_;
  Platform* platform_;
  bool ideal_;  ///< by vehicle.response
  ActuatorPredictor actuators_;
  /// Absent for as long as every pose is just where an ideal vehicle would be.
  std::optional<PoseFilter> filter_;
  Estimate estimate_;

  bool started_ = false;
  double time_ = 0;
  double pose_time_ = 0;
  Pose measured_;
  double curvature_ = 0;
};

}  // namespace vfnav::control
