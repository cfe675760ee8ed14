#include "study/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/statistics/univariate_statistics.hpp>
#include <cmath>

namespace vfnav::study {
namespace {

constexpr double normal_975 = 1.959963984540054;  // the 97.5% point of the normal distribution

/// Without it, Boost works in long double.
using Quick = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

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
  // The quantile is rounded down, to the largest count whose tail is within 2.5%, or else to 0.
  const boost::math::binomial_distribution<double, Quick> below(count, 0.5);
  const double in_tail = boost::math::quantile(below, 0.025);
  const auto rank = static_cast<std::size_t>(cdf(below, in_tail) <= 0.025 ? in_tail + 1 : 0);
  if (rank == 0) return std::nullopt;
  return Interval{sorted[rank - 1], sorted[sorted.size() - rank]};
}

}  // namespace

Statistics statistics_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  Statistics result{.mean = boost::math::statistics::mean(values),
                    .median = quantile(values, 0.5),
                    .median_interval = interval_for_median(values),
                    .quartiles = {quantile(values, 0.25), quantile(values, 0.75)},
                    .extremes = {values.front(), values.back()}};
  const double reach = 1.5 * (result.quartiles.high - result.quartiles.low);
  result.whiskers = {*std::ranges::lower_bound(values, result.quartiles.low - reach),
                     *(std::ranges::upper_bound(values, result.quartiles.high + reach) - 1)};
  if (values.size() > 1) {
    result.deviation = std::sqrt(boost::math::statistics::sample_variance(values));
    // Values that are equal but for rounding have no spread.
    if (result.deviation < 1e-12 * std::max(1.0, std::abs(result.mean))) result.deviation = 0;
    const boost::math::students_t_distribution<double, Quick> student(count - 1);
    const double margin =
        boost::math::quantile(student, 0.975) * result.deviation / std::sqrt(count);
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
