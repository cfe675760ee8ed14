// Finds the true position among the jumps of a sensor such as AMCL.
//
// Each jump J gives the sensor a new error o, which is independent of the old one and has the
// variance σ² = mean(|J|²) / 4 on each axis. Dead reckoning measures J, so
//     o ← o + J,   P ← P + Q,   k = P / (P + σ²),   o ← (1 - k) o,   P ← (1 - k) P
// is a Kalman filter for o, with the knowledge that o is zero on average as its measurement.
//
// A jump that is the first, or far larger than those before it, is a relocalisation. It is followed
// at once, and only widens the uncertainty.
#pragma once

#include <algorithm>

#include "control/estimation/noise_estimator.hpp"

namespace vfnav::control {

class JumpFilter {
 public:
  /// `jump_variance` is that of the measured `jump`, in m² on each axis. A jump that is not
  /// `isolated` from the one before it may be real motion, such as a skid.
  void add(Vec2 jump, double jump_variance, bool isolated) {
    const double sample = mean_square(jump) / 2;
    const bool recurrent = isolated && sample < usual_ratio * usual_ratio * sensor_variance_ &&
                           dot(jump, jump) < largest_averaged * largest_averaged;
    if (recurrent && !expects(jump) && quiet_time_ < recent_time) {
      error_ = error_ + jump;  // too small for a new error: it completes the last jump
      return;
    }
    // Jumps that agree in direction correct a drift, and the newest pose is then the best.
    const double drift = std::max(0.0, dot(jump, last_jump_));
    last_jump_ = jump;
    quiet_time_ = 0;
    if (!recurrent) {
      error_ = {};
      sensor_variance_ = variance_ = sample;
      return;
    }
    sensor_variance_ += (sample - sensor_variance_) / memory;
    variance_ += jump_variance + drift;
    const double kept = sensor_variance_ / (variance_ + sensor_variance_);
    error_ = kept * (error_ + jump);
    variance_ *= kept;
    // The estimate never lies further from the sensor than one usual jump.
    const double most = 2 * std::sqrt(sensor_variance_);
    if (norm(error_) > most) error_ = most / norm(error_) * error_;
  }

  /// A sensor that has stopped jumping is trusted again. `duration` is in s.
  void age(double duration) {
    quiet_time_ += duration;
    if (quiet_time_ < recent_time || variance_ == 0) return;
    const double kept = quiet_time_ > 10 * recent_time ? 0 : recent_time / (recent_time + duration);
    error_ = kept * error_;
    variance_ *= kept * kept;
    sensor_variance_ *= kept * kept;
  }

  /// The sensor has jumped of late, and `jump` is at least half of the usual size.
  bool expects(Vec2 jump) const {
    return variance_ > 0 && quiet_time_ < recent_time && dot(jump, jump) > sensor_variance_;
  }

  /// m: the sensor's position minus the true one.
  Vec2 error() const { return error_; }
  /// Of `error`, in m² on each axis.
  double variance() const { return variance_; }

 private:
  /// s for which a jump counts in full. AMCL updates about once a second while the vehicle moves.
  static constexpr double recent_time = 3;
  /// Jumps over which their usual size is averaged.
  static constexpr double memory = 4;
  /// A jump of more than so many times the usual size is of another kind.
  static constexpr double usual_ratio = 3;
  /// m. To lag behind a larger correction could mean to drive into something.
  static constexpr double largest_averaged = 0.3;

  Vec2 error_;
  double variance_ = 0;
  double sensor_variance_ = 0;  ///< σ²
  Vec2 last_jump_;
  double quiet_time_ = 0;  ///< s since the last jump
};

}  // namespace vfnav::control
