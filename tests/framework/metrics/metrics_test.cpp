#include <gtest/gtest.h>

#include "metrics/histogram.hpp"
#include "metrics/scorecard.hpp"
#include "motion/dubins.hpp"
#include "support/support.hpp"

namespace vfnav::metrics {
namespace {

TEST(Dubins, KnownShapes) {
  EXPECT_NEAR(motion::dubins_length({}, {}, 2), 0, 1e-12);
  EXPECT_NEAR(motion::dubins_length({{1, 1}, pi / 4}, {{4, 4}, pi / 4}, 2), 3 * std::sqrt(2), 1e-9);
  EXPECT_NEAR(motion::dubins_length({}, {{0, -4}, pi}, 2), 2 * pi, 1e-9);
  EXPECT_NEAR(motion::dubins_length({}, {{4, 4}, 0}, 2), 2 * pi, 1e-6);
  EXPECT_NEAR(motion::dubins_length({}, {{}, pi}, 2), 2 * 7 * pi / 3, 1e-9);
}

TEST(Histogram, PercentilesAreAtMostOnePartIn64High) {
  Histogram histogram;
  EXPECT_EQ(histogram.percentiles().max, 0);
  for (int micro = 1; micro <= 1000; ++micro) histogram.add(std::chrono::microseconds(micro));
  const Percentiles seconds = histogram.percentiles();
  EXPECT_NEAR(seconds.p50, 504e-6, 4e-6);
  EXPECT_NEAR(seconds.p99, 995e-6, 5e-6);
  EXPECT_DOUBLE_EQ(seconds.max, 1e-3);
}

TEST(Scorecard, AnArrivalThatTheTruthDoesNotBearOutIsAMiss) {
  const auto scenario = test::load_text(test::paper_scenario);
  Scorecard scorecard(scenario.mission_spec(), 1, nullptr);
  scorecard.add({.pose = {{0, 4.3}, pi}},
                {.arrival = control::Arrival{}, .outcome = Outcome::arrived});
  const Summary summary = scorecard.summary("");
  EXPECT_EQ(summary.outcome, Outcome::missed);
  EXPECT_NEAR(summary.waypoints.at(0).error.position, 0.3, 1e-12);
}

TEST(Scorecard, OnlyTheTrueMotionMakesAnEntryAtTheEdgeFalse) {
  const auto scenario = test::load_text(test::paper_scenario, {"mission.tolerance.position=0.1"});
  for (const bool truth : {false, true}) {
    Scorecard scorecard(scenario.mission_spec(), 1, nullptr);
    if (truth) scorecard.trust_motion();
    scorecard.add({.pose = {{0, 4.101}, pi}},
                  {.arrival = control::Arrival{}, .outcome = Outcome::arrived});
    EXPECT_EQ(scorecard.summary("").false_arrival, truth);
  }
}

TEST(Scorecard, AStopOnTheMarkIsFalseWhileTheVehicleStillMoves) {
  const auto scenario = test::load_text(test::paper_scenario, {"mission.arrival=rest"});
  for (const double speed : {0.0, 0.1, -0.1}) {
    Scorecard scorecard(scenario.mission_spec(), 1, nullptr);
    scorecard.trust_motion();
    scorecard.add({.pose = {{0, 4}, pi}, .speed = speed},
                  {.arrival = control::Arrival{}, .outcome = Outcome::arrived});
    const Summary summary = scorecard.summary("");
    EXPECT_EQ(summary.false_arrival, speed != 0);
    EXPECT_EQ(summary.outcome, speed != 0 ? Outcome::missed : Outcome::arrived);
  }
}

TEST(ReferenceCurvature, IsTheFieldsAtAStartInsideTheCircle) {
  // There the curvature only falls on the way out. The paper's formula, at η = 1/2:
  const double expected = ((1 - std::sqrt(0.5)) / 0.5 + 2.5 * std::sqrt(0.5)) / 4;
  const auto scenario = test::load_text(test::paper_scenario, {"start={x: 2, y: 0}"});
  EXPECT_NEAR(test::drive(scenario).summary.metrics.max_reference_curvature, expected, 1e-12);
}

}  // namespace
}  // namespace vfnav::metrics
