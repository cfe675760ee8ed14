// Scores the field's own error, as it was at the recorded positions.
#pragma once

#include <algorithm>

#include "metrics/summary.hpp"

namespace vfnav::metrics {

class TrackingError {
 public:
  /// The error has settled once its magnitude stays within `band`.
  explicit TrackingError(double band) : band_(band) {}

  void add(double time, double error) {
    last_ = std::abs(error);
    ++ticks_;
    squares_ += error * error;
    largest_ = std::max(largest_, last_);
    if (last_ > band_) {
      settled_at_.reset();
    } else if (!settled_at_) {
      settled_at_ = time;
    }
  }

  void report(Summary& summary) const {
    if (ticks_ == 0) return;
    summary.tracking_error_rms = std::sqrt(squares_ / static_cast<double>(ticks_));
    summary.tracking_error_max = largest_;
    summary.tracking_error_final = last_;
    summary.settling_time = settled_at_;
  }

 private:
  double band_;
  std::int64_t ticks_ = 0;
  double squares_ = 0;
  double largest_ = 0;
  double last_ = 0;
  std::optional<double> settled_at_;
};

}  // namespace vfnav::metrics
