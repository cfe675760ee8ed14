#include "study/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace vfnav::study {
namespace {

constexpr double normal_975 = 1.959963984540054;

/// The 97.5% point of Student's t. Past the table, Abramowitz and Stegun 26.7.5 is good to 1e-4.
double student_975(std::size_t freedom) {
  constexpr std::array table{12.706205, 4.302653, 3.182446, 2.776445, 2.570582};
  if (freedom <= table.size()) return table.at(freedom - 1);
  constexpr double z = normal_975;
  constexpr double zz = z * z;
  constexpr double g1 = z * (zz + 1) / 4;
  constexpr double g2 = z * ((5 * zz + 16) * zz + 3) / 96;
  constexpr double g3 = z * (((3 * zz + 19) * zz + 17) * zz - 15) / 384;
  constexpr double g4 = z * ((((79 * zz + 776) * zz + 1482) * zz - 1920) * zz - 945) / 92160;
  const auto n = static_cast<double>(freedom);
  return z + (g1 + (g2 + (g3 + g4 / n) / n) / n) / n;
}

/// Interpolated between neighbours, as NumPy and R do by default.
double quantile(const std::vector<double>& sorted, double share) {
  const double rank = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   rank - std::floor(rank));
}

/// The number of values below the true median is binomial; each tail is cut at 2.5%.
std::optional<Interval> interval_for_median(const std::vector<double>& sorted) {
  const auto count = static_cast<double>(sorted.size());
  double log_chance = -count * std::numbers::ln2;
  double tail = std::exp(log_chance);
  std::size_t rank = 0;
  while (tail <= 0.025) {
    const auto below = static_cast<double>(++rank);
    log_chance += std::log((count - below + 1) / below);
    tail += std::exp(log_chance);
  }
  if (rank == 0) return std::nullopt;
  return Interval{sorted[rank - 1], sorted[sorted.size() - rank]};
}

}  // namespace

Statistics statistics_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  Statistics result{.mean = std::accumulate(values.begin(), values.end(), 0.0) / count,
                    .median = quantile(values, 0.5),
                    .median_interval = interval_for_median(values),
                    .quartiles = {quantile(values, 0.25), quantile(values, 0.75)},
                    .extremes = {values.front(), values.back()}};
  const double reach = 1.5 * (result.quartiles.high - result.quartiles.low);
  result.whiskers = {*std::ranges::lower_bound(values, result.quartiles.low - reach),
                     *(std::ranges::upper_bound(values, result.quartiles.high + reach) - 1)};
  if (values.size() > 1) {
    double squares = 0;
    for (const double value : values) squares += (value - result.mean) * (value - result.mean);
    result.deviation = std::sqrt(squares / (count - 1));
    const double margin = student_975(values.size() - 1) * result.deviation / std::sqrt(count);
    result.mean_interval = {result.mean - margin, result.mean + margin};
  }
  return result;
}

Interval share_interval(std::size_t successes, std::size_t count) {
  const auto hits = static_cast<double>(successes);
  const auto total = static_cast<double>(count);
  constexpr double zz = normal_975 * normal_975;
  const double centre = (hits + zz / 2) / (total + zz);
  const double margin =
      normal_975 * std::sqrt(hits * (total - hits) / total + zz / 4) / (total + zz);
  return {std::max(0.0, centre - margin), std::min(1.0, centre + margin)};
}

}  // namespace vfnav::study
