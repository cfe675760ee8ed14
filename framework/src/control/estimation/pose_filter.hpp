// Estimates the pose and the vehicle's calibration. It measures the sensor's noise itself, so there
// is nothing to tune. error_filter.hpp gives the model.
//
// The pose is carried on by dead reckoning at every tick. Each measured pose is compared with the
// estimate for its own time. Ten times a second, the mean of those differences corrects the
// estimate, so the costly covariance steps run at that rate however fast the ticks and poses come.
// A pose that differs by more than noise explains is used at once, and a jump replaces the
// estimate.
#pragma once

#include "control/estimation/error_filter.hpp"
#include "control/estimation/jump_filter.hpp"
#include "control/estimation/noise_estimator.hpp"
#include "control/estimation/odometry.hpp"
#include "control/tolerance.hpp"
#include "vfnav/calibration.hpp"

namespace vfnav::control {

class PoseFilter {
 public:
  /// How hard the tyres work, which understeer and side slip grow with.
  struct Cornering {
    double load = 0;            ///< q = v|v| / g, in m: the lateral acceleration in g per curvature
    double steering_slope = 1;  ///< s = ∂κ/∂δ
  };

  /// `period` is the tick's, in s. Only this allocates.
  explicit PoseFilter(double period) : history_(period) {}

  void start(double time, const Pose& measured, const Calibration& calibration,
             const ErrorFilter::Settings& settings);

  /// `step` is the odometry's change since the last call, but holds the present speed.
  void predict(const Odometry& step, Cornering cornering);
  /// `age` is in s.
  void update(const Pose& measured, double age);

  Pose pose() const {
    return {position_ - jumps_.error(), wrap_angle(heading_ - calibration_.heading_offset)};
  }
  /// The heading of `pose`, as a unit vector.
  Vec2 forward() const {
    return unused_offset_.x * forward_ + unused_offset_.y * left_of(forward_);
  }
  const Calibration& calibration() const { return calibration_; }
  /// s by which the steering is later than stated; negative if it is earlier.
  double steering_delay() const { return steering_delay_; }
  /// Of `pose`, as standard deviations.
  const PoseError& uncertainty() const { return uncertainty_; }

  /// 1 + K s q: by how much understeer divides the curvature.
  double understeer_ratio(const Cornering& cornering) const {
    constexpr double least = 0.5;  // a car that oversteers more is close to spinning
    return std::max(least, 1 + calibration_.understeer * cornering.steering_slope * cornering.load);
  }

 private:
  /// Measured poses less the estimates for their times, added up.
  struct Batch {
    Pose innovation{};
    Odometry odometry{};
    int count = 0;
  };

  /// Where a step of odometry leads.
  struct Motion {
    Vec2 shift{};
    double turn = 0;
    Vec2 forward{};
  };

  double driven_turn(const Odometry& step) const;
  Motion motion_over(const Odometry& step) const;
  ErrorFilter::Step linearised(const Odometry& from, const Odometry& to) const;
  void predict_errors_to(const Odometry& odometry);
  void correct_by_batch();
  void correct_at_once(const Pose& innovation, const Odometry& odometry, const Pose& step_error);
  double position_sigmas_squared(Vec2 innovation, Vec2 previous) const;
  double jump_gate(Vec2 innovation) const;
  void apply(ErrorFilter::Error& error);
  void publish();

  ErrorFilter::Settings settings_;
  ErrorFilter errors_{{}};
  Odometry errors_at_;  ///< the moment that `errors_` holds for
  OdometryHistory history_;
  Odometry odometry_;  ///< the present totals
  Cornering cornering_;
  double turn_share_ = 1;  ///< w / (1 + K s q), at present

  Vec2 position_;              ///< in the sensor's frame, with its jumps
  double heading_ = 0;         ///< ψ
  double heading_offset_ = 0;  ///< h. `calibration_` has only as much of it as is significant
  Vec2 forward_;               ///< the direction ψ - h
  Vec2 unused_offset_{1, 0};   ///< the rest of h, as a unit vector
  Calibration calibration_;
  double steering_delay_ = 0;
  double stated_gain_ = 1;
  double stated_offset_ = 0;
  PoseError uncertainty_;

  NoiseEstimator<Vec2> position_noise_;
  NoiseEstimator<double> heading_noise_;
  Pose residual_;  ///< the last innovation, less the corrections since
  Batch batch_;
  double corrected_at_ = 0;  ///< s
  JumpFilter jumps_;
  double heading_jump_ = 0;  ///< rad: the size of recent ones, fading
  int jump_streak_ = 0;      ///< rises with each pose that jumps, and falls with each other
};

}  // namespace vfnav::control
