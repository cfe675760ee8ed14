// Measures the variance of the white noise on one channel of a sensor.
#pragma once

#include <algorithm>

#include "vfnav/geometry.hpp"

namespace vfnav::control {

/// For a position it is the mean over the two axes.
inline double mean_square(Vec2 value) { return dot(value, value) / 2; }
inline double mean_square(double value) { return value * value; }

/// It is given e = (the measured step) - (the predicted step). The change of e from one step to the
/// next is a second difference of the noise, with 6 times its variance. An error of the model
/// changes slowly, so it hardly shows in that change. `Value` is a number or a Vec2.
template <class Value>
class NoiseEstimator {
 public:
  void add(Value step_error) {
    double sample = mean_square(step_error - previous_) * (1.0 / 6);
    previous_ = step_error;
    if (settled()) sample = std::min(sample, outlier_sigmas * outlier_sigmas * variance());
    if (count_ > 0) variance_ += (sample - variance_) * (1.0 / count_);
    count_ = std::min(count_ + 1, memory);
  }

  bool settled() const { return count_ > settling_samples; }
  /// m² on each axis, or rad².
  double variance() const { return variance_ + least_variance; }

 private:
  /// Samples. The standard deviation is then good to about 7%, and follows a change within seconds.
  static constexpr int memory = 200;
  /// Samples. With fewer, the variance is too often far too low, and noise would look like a jump.
  static constexpr int settling_samples = 8;
  /// Standard deviations. A larger sample is cut down to this, so that one jump is not noise.
  static constexpr double outlier_sigmas = 5;
  /// m² or rad². It keeps the filter's gain defined when the sensor is exact.
  static constexpr double least_variance = 1e-12;

  double variance_ = 0;
  Value previous_{};
  int count_ = 0;
};

}  // namespace vfnav::control
