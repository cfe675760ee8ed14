// A vehicle that stands still: at its goal, in its dead band, or held beside the goal.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "control/estimation/rest_detector.hpp"
#include "sensed_drive.hpp"

namespace vfnav::control {
namespace {

scenario::Scenario standing_car(std::vector<std::string> settings) {
  settings.insert(settings.begin(), "sim.engine=kinematic");
  return test::load_example("physics/car", settings);
}

TEST(DeadBand, AStatedOneIsNeverEnteredExceptToStop) {
  for (const char* law : {"law=precise", "law=saturation_free"}) {
    const test::Drive drive = test::drive(standing_car({law, "vehicle.response.dead_band=0.1"}));
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << law;
    EXPECT_LT(drive.summary.final_error.position, 0.015) << law;
    double before = 0;
    for (const Decision& decision : drive.decisions) {
      const double speed = decision.command.speed;
      if (speed > 0 && speed < 0.1) {
        EXPECT_NEAR(speed, before - 0.02, 1e-9) << law;  // braking at max_acceleration
      }
      before = speed;
    }
  }
}

TEST(DeadBand, OneThatIsNotStatedIsFoundOnTheWayIn) {
  for (const char* law : {"law=precise", "law=saturation_free"}) {
    for (const double distance : {0.06, 0.1, 0.3, 3.0}) {
      const test::Drive drive =
          test::drive(standing_car({law, "sim.dead_band=0.12",
                                    fmt::format("start={{x: {}, y: 0, heading: 0}}", -distance)}));
      ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << law << distance;
      EXPECT_EQ(drive.summary.waypoints.at(0).approaches, 1) << law << distance;
      EXPECT_LT(drive.summary.metrics.time, 4 + 2 * distance) << law << distance;
    }
  }
}

TEST(DeadBand, OneThatIsStatedTooLowIsRaised) {
  const test::Drive drive =
      test::drive(standing_car({"vehicle.response.dead_band=0.25", "sim.dead_band=0.3"}));
  ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << drive.summary.reason;
  EXPECT_EQ(drive.summary.waypoints.at(0).approaches, 1);
}

TEST(Standstill, NearTheGoalEndsTheApproach) {
  const test::Drive drive =
      test::drive(standing_car({"sim.dead_band=5", "start={x: -0.3, y: 0, heading: 0}"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::missed);
  EXPECT_THAT(drive.summary.reason, testing::HasSubstr("where the vehicle stood still"));
  EXPECT_LT(drive.summary.metrics.time, 9);
}

TEST(Standstill, FarFromTheGoalIsLeftToTheCaller) {
  const test::Drive drive = test::drive(standing_car({"sim.dead_band=5", "timeout=15"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::timeout);
}

TEST(Rest, IsNotASpeedThatPassesThroughZero) {
  RestDetector rest;
  for (int tick = 0; tick < 100; ++tick)
    EXPECT_FALSE(rest.update(0.2 - 0.004 * tick, 0.02)) << tick;
}

TEST(Rest, IsSeenAfterADwellThroughANoisySpeed) {
  test::Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    RestDetector rest;
    int ticks = 1;
    while (!rest.update(random.uniform(-0.03, 0.03), 0.02) && ticks < 1000) ++ticks;
    EXPECT_GE(ticks, 10);
    EXPECT_LT(ticks, 75);
  }
}

TEST(Rest, ALaggingCarHasDweltWhenItArrives) {
  const test::Drive drive = test::drive(standing_car({}));
  ASSERT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_LT(drive.motions.at(drive.motions.size() - 10).speed, rest_speed);
}

}  // namespace
}  // namespace vfnav::control
