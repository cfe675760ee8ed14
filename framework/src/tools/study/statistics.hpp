// What a study says about one number over many trials. Every interval is at 95%.
#pragma once

#include <optional>
#include <vector>

namespace vfnav::study {

struct Interval {
  double low = 0;
  double high = 0;
};

struct Statistics {
  double mean = 0;
  double deviation = 0;                     ///< of the sample
  std::optional<Interval> mean_interval{};  ///< Student's t; it needs two values
  double median = 0;
  std::optional<Interval> median_interval{};  ///< two of the values, by rank; it needs six
  Interval quartiles{};
  Interval whiskers{};  ///< the furthest values within 1.5 interquartile ranges of the quartiles
  Interval extremes{};
};

/// `values` must not be empty.
Statistics statistics_of(std::vector<double> values);

/// Wilson's interval for the chance of success. `count` must not be 0.
Interval share_interval(std::size_t successes, std::size_t count);

}  // namespace vfnav::study
