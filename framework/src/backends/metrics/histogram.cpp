#include "metrics/histogram.hpp"

#include <algorithm>
#include <bit>

namespace vfnav::metrics {

// A bucket's index is like a small float: the count of dropped low bits, then the bits kept.
void Histogram::add(std::chrono::nanoseconds duration) {
  const auto value = static_cast<std::uint64_t>(std::max<std::int64_t>(duration.count(), 0));
  const auto dropped = static_cast<std::uint64_t>(std::bit_width(value >> (fine_bits + 1)));
  ++counts_[(dropped << fine_bits) + (value >> dropped)];
  ++total_;
  largest_ = std::max(largest_, value);
}

double Histogram::percentile(double share) const {
  const auto rank = static_cast<std::uint64_t>(std::ceil(share * static_cast<double>(total_)));
  std::uint64_t index = 0;
  for (std::uint64_t seen = counts_[0]; seen < rank;) seen += counts_[++index];
  const std::uint64_t dropped = std::max<std::uint64_t>(index >> fine_bits, 1) - 1;
  const std::uint64_t top = ((index - (dropped << fine_bits) + 1) << dropped) - 1;
  return static_cast<double>(std::min(top, largest_)) / 1e9;
}

Percentiles Histogram::percentiles() const {
  return {percentile(0.5), percentile(0.99), percentile(0.999), percentile(1)};
}

}  // namespace vfnav::metrics
