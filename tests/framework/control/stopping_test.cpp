// Stopping on the mark, and what happens when that fails.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "sensed_drive.hpp"

namespace vfnav::control {
namespace {

using testing::HasSubstr;

const std::string papers_law = "law={type: saturation_free, alpha: 0.66, smoothing: 0.08}";

TEST(Stopping, WithNoiseAnEntryIsATrueOne) {
  for (int seed = 0; seed < 40; ++seed) {
    const auto scenario = test::load_example(
        "response/park", {fmt::format("seed={}", seed), "start={x: -8, y: 2, heading: 0}",
                          seed % 2 == 0 ? "mission.arrival=entry" : "mission.waypoints.0.speed=1"});
    EXPECT_EQ(test::drive(scenario).summary.outcome, Outcome::arrived) << seed;
  }
}

TEST(Stopping, TheCarStaysWithinTheToleranceOnceItHasArrived) {
  for (const std::string& law : {papers_law, std::string("law=precise")}) {
    const test::Drive drive = test::drive(test::load_example(
        "response/park", {law, "field=ft_c2vf", "mission.loops=2", "mission.waypoints.0.pause=3",
                          "sim.response.speed_lag=0.5"}));
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << law;
    EXPECT_LT(drive.motions.back().speed, 1e-4) << law;
    EXPECT_LT(drive.summary.final_error.position, 0.02) << law;
  }
}

TEST(Stopping, CirclingPastTheGoalEndsAsMissedAndAtRest) {
  for (const int approaches : {1, 3}) {
    const test::Drive drive = test::drive(
        test::load_example("response/park", {"compensate=false", "field=ft_c2vf", papers_law,
                                             fmt::format("mission.approaches={}", approaches)}));
    EXPECT_EQ(drive.summary.outcome, Outcome::missed);
    EXPECT_THAT(drive.summary.reason, HasSubstr(approaches == 1 ? "missed by" : "missed on 3"));
    EXPECT_TRUE(drive.summary.waypoints.empty());
    EXPECT_LT(drive.motions.back().speed, rest_speed);
  }
}

TEST(Stopping, OnEntryLapsGoOnUntilTheTimeoutUnlessApproachesAreSet) {
  const auto outcome = [](const std::string& approaches) {
    const auto scenario = test::load_text(test::paper_scenario,
                                          {"compensate=false", "sim.steering_bias=0.2", "rate=20",
                                           "timeout=1000", "mission.approaches=" + approaches});
    return test::drive(scenario).summary.outcome;
  };
  EXPECT_EQ(outcome("null"), Outcome::timeout);
  EXPECT_EQ(outcome("3"), Outcome::missed);
}

TEST(Stopping, APushJustBeforeTheGoalCostsExactlyOneNewApproach) {
  for (const char* speed : {"mission.waypoints.0.speed=0", "mission.waypoints.0.speed=1"}) {
    bool pushed = false;
    const test::Drive drive =
        test::drive_sensed(test::load_example("response/park", {speed}), [&](Observation& seen) {
          // The sensor is 0.3 m off until the last moment.
          if (!pushed) seen.pose.position.y += 0.3;
          pushed = pushed || norm(seen.pose.position) < 0.4;
        });
    ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << speed;
    EXPECT_EQ(drive.summary.waypoints.at(0).approaches, 2) << speed;
    EXPECT_EQ(drive.summary.metrics.guard_time, 0) << speed;
  }
}

TEST(Stopping, AToleranceFinerThanTheNoiseIsMissedRatherThanDitheredOver) {
  const test::Drive drive = test::drive(test::load_example(
      "response/park", {"mission.tolerance={position: 0.0001, heading: 0.00001}"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::missed);
  EXPECT_LT(drive.summary.final_error.position, 0.05);
}

TEST(Stopping, AShortMoveNeedsNoLoop) {
  for (const char* start :
       {"start={x: -0.3, y: 0, heading: 0}", "start={x: -2, y: 0.06, heading: 0}"}) {
    const test::Drive drive =
        test::drive(test::load_example("response/park", {start, "sim.steering_bias=0"}));
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << start;
    EXPECT_LT(drive.summary.metrics.path_length, 2.1) << start;
  }
}

TEST(Stopping, AFullSizeCarSettlesOnAStraightPathWithoutWeaving) {
  for (const double speed : {3.0, 8.0, 15.0}) {
    for (const double slower : {0.8, 1.0, 1.2}) {
      const auto scenario = test::load_example(
          "response/full_size",
          {fmt::format("vehicle.limits.max_speed={0}", speed), fmt::format("start.speed={}", speed),
           fmt::format("sim.response={{delay: {}, steering_lag: {}}}", 0.24 * slower,
                       0.27 * slower),
           "mission={path: null, waypoints: [{x: 300, y: 0, heading: 0}]}"});
      // The route is laid along y = 0, so that feedback alone must bring the car to it.
      const test::Drive drive = test::drive_sensed(scenario, [](Observation& seen) {
        if (seen.time == 0) seen.pose = {};
      });
      double overshoot = 0;
      double later = 0;
      for (const metrics::Motion& motion : drive.motions) {
        overshoot = std::max(overshoot, -motion.pose.position.y);
        if (motion.pose.position.x > 80) later = std::max(later, std::abs(motion.pose.position.y));
      }
      EXPECT_EQ(drive.summary.plans.size(), 1);
      EXPECT_LT(overshoot, 0.05) << speed << " m/s, " << slower;
      EXPECT_LT(later, 0.03) << speed << " m/s, " << slower;
    }
  }
}

}  // namespace
}  // namespace vfnav::control
