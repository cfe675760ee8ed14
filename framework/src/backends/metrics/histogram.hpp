// Percentiles of any number of durations, in fixed memory.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>

#include "metrics/summary.hpp"

namespace vfnav::metrics {

class Histogram {
 public:
  /// It does not allocate. A negative duration counts as zero.
  void add(std::chrono::nanoseconds duration);

  /// In s. Each percentile is rounded up, by at most 1 part in 64; the maximum is exact.
  Percentiles percentiles() const;

 private:
  static constexpr unsigned fine_bits = 6;

  double percentile(double share) const;

  std::array<std::uint64_t, (64U - fine_bits + 1) << fine_bits> counts_{};
  std::uint64_t total_ = 0;
  std::uint64_t largest_ = 0;
};

}  // namespace vfnav::metrics
