#include "study/statistics.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "study/sampler.hpp"
#include "study/sketch.hpp"

namespace vfnav::study {
namespace {

Statistics of_one_to(std::size_t count) {
  std::vector<double> values(count);
  std::iota(values.rbegin(), values.rend(), 1);
  return statistics_of(values);
}

TEST(Statistics, MeanIntervalsMatchTheTableOfStudentsT) {
  for (const auto& [count, t] :
       {std::pair{2, 12.706}, {6, 2.571}, {7, 2.447}, {31, 2.042}, {1001, 1.962}}) {
    const Statistics statistics = of_one_to(count);
    EXPECT_DOUBLE_EQ(statistics.mean, (count + 1) / 2.0);
    const double standard_error = std::sqrt((count + 1) / 12.0);
    EXPECT_NEAR((statistics.mean_interval->high - statistics.mean) / standard_error, t, 1e-3);
  }
  EXPECT_FALSE(of_one_to(1).mean_interval);
}

TEST(Statistics, MedianIntervalsMatchTheTableOfTheSignTest) {
  for (const auto& [count, rank] : {std::pair{6, 1}, {10, 2}, {20, 6}, {100, 40}, {10000, 4902}}) {
    EXPECT_EQ(of_one_to(count).median_interval->low, rank);
    EXPECT_EQ(of_one_to(count).median_interval->high, count + 1 - rank);
  }
  EXPECT_FALSE(of_one_to(5).median_interval);
}

TEST(Statistics, WhiskersLeaveOutOutliers) {
  const Statistics statistics = statistics_of({100, 1, 2, 3, 4, 5, 6, -50});
  EXPECT_EQ(statistics.median, 3.5);
  EXPECT_EQ(statistics.quartiles.low, 1.75);
  EXPECT_EQ(statistics.quartiles.high, 5.25);
  EXPECT_EQ(statistics.whiskers.low, 1);
  EXPECT_EQ(statistics.whiskers.high, 6);
  EXPECT_EQ(statistics.extremes.high, 100);
}

TEST(Statistics, SharesMatchNewcombesExamples) {
  EXPECT_NEAR(share_interval(81, 263).low, 0.2553, 1e-4);
  EXPECT_NEAR(share_interval(81, 263).high, 0.3662, 1e-4);
  EXPECT_NEAR(share_interval(0, 20).high, 0.1611, 1e-4);
}

TEST(Stream, IsNormalAndIndependentAcrossTrialsAndKeys) {
  constexpr int count = 20000;
  std::vector<double> values;
  double across_keys = 0;
  double across_trials = 0;
  for (int trial = 0; trial < count; ++trial) {
    values.push_back(Stream(1, trial, "start.x").normal());
    across_keys += values.back() * Stream(1, trial, "start.y").normal() / count;
    across_trials += values.back() * Stream(1, trial + 1, "start.x").normal() / count;
  }
  const Statistics statistics = statistics_of(values);
  for (const double zero : {statistics.mean, statistics.deviation - 1,
                            statistics.quartiles.high - 0.6745, across_keys, across_trials}) {
    EXPECT_NEAR(zero, 0, 0.03);
  }
}

TEST(Sketch, KeepsBothEndsOfALongPathInFewEvenPoints) {
  Sketch sketch(0.1);
  for (int step = 0; step <= 100'000; ++step) sketch.add({step * 0.01, 0});
  const std::vector<Vec2> points = sketch.points();
  ASSERT_LE(points.size(), 257);
  EXPECT_EQ(points.front().x, 0);
  EXPECT_EQ(points.back().x, 1000);
  for (std::size_t index = 1; index < points.size(); ++index) {
    EXPECT_LT(points[index].x - points[index - 1].x, 10);
  }
}

}  // namespace
}  // namespace vfnav::study
