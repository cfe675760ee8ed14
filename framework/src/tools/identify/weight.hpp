// How much a sensor's misfits count in a fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "identify/least_squares.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::identify {

/// Here and below, `numbers` is not empty.
inline double median_size(Numbers numbers) {
  for (double& number : numbers) number = std::abs(number);
  const auto median = numbers.begin() + std::ssize(numbers) / 2;
  std::nth_element(numbers.begin(), median, numbers.end());
  return *median;
}

inline double root_mean_square(const Numbers& numbers) {
  return std::sqrt(sum_of_squares(numbers) / static_cast<double>(numbers.size()));
}

/// Takes their mean from the last `count` of `numbers`.
inline void remove_offset(Numbers& numbers, std::size_t count) {
  const auto first = numbers.end() - static_cast<std::ptrdiff_t>(count);
  const double mean = std::accumulate(first, numbers.end(), 0.0) / static_cast<double>(count);
  std::for_each(first, numbers.end(), [&](double& number) { number -= mean; });
}

class Weight {
 public:
  /// No sensor is trusted beyond `least_noise`, so that a flawless record of nothing tells nothing.
  explicit Weight(double least_noise) : least_(least_noise), noise_(5 * least_noise) {}

  /// To unit variance. One far beyond the usual counts for little, since the vehicle may have been
  /// bumped or overridden there.
  Numbers apply(Numbers misfits) const {
    for (double& misfit : misfits) {
      const double size = std::abs(misfit);
      const double ratio = size / outlier_;
      if (ratio > 1) misfit = std::copysign(outlier_ * std::sqrt(1 + 2 * std::log(ratio)), misfit);
      misfit /= noise_;
    }
    return misfits;
  }

  /// Misfits that persist from one sample to the next count as fewer.
  void learn(const Numbers& misfits) {
    outlier_ = std::max(4 * median_size(misfits), 2 * least_);

    const Numbers scaled = apply(misfits);
    const double lagged = std::inner_product(scaled.begin() + 1, scaled.end(), scaled.begin(), 0.0);
    const double persistence = std::clamp(lagged / (sum_of_squares(scaled) + 1e-9), 0.0, 0.99);
    noise_ *= root_mean_square(scaled) * std::sqrt((1 + persistence) / (1 - persistence));
    noise_ = std::max(noise_, least_);
  }

 private:
  double least_;
  double noise_;
  double outlier_ = unlimited;
};

}  // namespace vfnav::identify
