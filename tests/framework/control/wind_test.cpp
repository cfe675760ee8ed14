#include <fmt/core.h>
#include <gmock/gmock.h>

#include "control/mission/progress_checker.hpp"
#include "motion/wind_triangle.hpp"
#include "sensed_drive.hpp"

namespace vfnav::control {
namespace {

double steepest_bank(const test::Drive& drive) {
  double steepest = 0;
  for (const Decision& decision : drive.decisions) {
    steepest = std::max(steepest, std::abs(decision.actuation.steering));
  }
  return steepest;
}

TEST(Wind, TheTriangleAgreesWithTheSimulatedFlight) {
  const auto scenario = test::load_example("wind/crossing", {"vehicle.response.roll_lag=0"});
  sim::Dynamics flight(*scenario.vehicle, {.wind = {5, -7}}, {}, 18);
  flight.command({18, 0.4});
  const double through_air = gravity * std::tan(0.4) / (18 * 18);
  for (int second = 1; second < 30; ++second) {
    flight.advance_to(second);
    const metrics::Motion motion = flight.motion();
    const motion::OverGround track =
        motion::over_ground(18, unit_vector(motion.pose.heading), {5, -7});
    EXPECT_NEAR(track.speed, motion.ground_speed, 1e-9);
    EXPECT_NEAR(track.curvature_ratio * through_air, motion.yaw_rate / motion.ground_speed, 1e-9);
  }
}

TEST(Wind, IsKnownAtOnceAndLeavesTheBankWithinItsLimit) {
  for (const char* field : {"field=route", "field=ft_c2vf"}) {
    for (int side = 0; side < 6; ++side) {
      const Vec2 wind = 8 * unit_vector(side);
      const test::Drive drive = test::drive(test::load_example(
          "wind/crossing",
          {field, fmt::format("sim.wind={{east: {}, north: {}}}", wind.x, wind.y)}));
      EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << field << side;
      EXPECT_LT(norm(drive.decisions.front().state.wind - wind), 1);
      EXPECT_LT(norm(drive.decisions.back().state.wind - wind), 0.1);
      EXPECT_LT(steepest_bank(drive), 35 * degree);
      EXPECT_EQ(drive.summary.metrics.saturation_time + drive.summary.metrics.guard_time, 0);
    }
  }
}

TEST(Wind, IsLearntInATurnWithoutACompass) {
  const auto scenario = test::load_example("wind/crossing", {"sim.wind={east: 7, north: 3}"});
  const test::Drive drive =
      test::drive_sensed(scenario, [](Observation& seen) { seen.nose_heading.reset(); });
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_LT(norm(drive.decisions.back().state.wind - scenario.sim.wind), 0.5);
}

TEST(Wind, ACrookedCompassAndASlowPoseStillArrive) {
  const test::Drive drive = test::drive_sensed(test::load_example("wind/crossing"),
                                               [slow = test::slow_pose(5, 2)](Observation& seen) {
                                                 slow(seen);
                                                 *seen.nose_heading += 5 * degree;
                                               });
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
}

TEST(Wind, EveryTickAtFullBankIsCountedAsSaturated) {
  // This baseline knows nothing of limits.
  const test::Drive drive =
      test::drive(test::load_example("wind/crossing", {"field=gvf", "law=gvf", "timeout=120",
                                                       "start={x: 0, y: -60, heading: 2}"}));
  int at_full_bank = 0;
  for (const Decision& decision : drive.decisions) {
    if (decision.outcome || std::abs(decision.actuation.steering) < 35 * degree - 1e-9) continue;
    ++at_full_bank;
    EXPECT_TRUE(decision.saturated && decision.guarded) << decision.time;
  }
  EXPECT_GT(at_full_bank, 50);
}

TEST(Wind, AGoalThatItForbidsIsUnreachable) {
  const auto fly = [](const char* waypoint) {
    return test::drive(test::load_example(
                           "wind/crossing",
                           {"sim.wind={east: 20, north: 0}", "start={x: 0, y: 0, heading: 0}",
                            fmt::format("mission.waypoints=[{}]", waypoint)}))
        .summary;
  };
  const metrics::Summary upwind = fly("{x: -500, y: 0, heading: 0}");
  EXPECT_EQ(upwind.outcome, Outcome::unreachable);
  EXPECT_THAT(upwind.reason, testing::ContainsRegex("a wind of (19|20).* m/s.*bearing"));
  EXPECT_THAT(fly("{x: 2000, y: 0, heading: 90 deg}").reason,
              testing::HasSubstr("heading is outside"));
  EXPECT_EQ(fly("{x: 2000, y: 300, heading: 10 deg}").outcome, Outcome::arrived);
}

TEST(Wind, AnAircraftWithSpeedToSpareUsesItAgainstAStrongWind) {
  const test::Drive drive = test::drive(test::load_example(
      "wind/crossing",
      {"vehicle.limits={min_speed: 14, max_speed: 25}", "sim.wind={east: -15, north: 0}",
       "start={x: -900, y: 100, heading: 180 deg}", "timeout=2000"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_GT(drive.motions.back().speed, 18);
}

test::Drive fly_with_speed_to_spare(Vec2 wind, const char* response) {
  return test::drive(test::load_text(
      R"(
vehicle: {type: fixed_wing, limits: {min_speed: 15, max_speed: 22}}
field: route
law: precise
mission:
  tolerance: {position: 2, heading: 3 deg}
  approaches: 1
  waypoints: [{x: 600, y: 300, heading: 90 deg}])",
      {fmt::format("sim.wind={{east: {}, north: {}}}", wind.x, wind.y),
       fmt::format("vehicle.response={}", response)}));
}

TEST(Wind, ALegIsFlownAtItsWaypointsAirspeed) {
  for (const char* response :
       {"{roll_lag: 0}", "{roll_lag: 0.5}", "{roll_lag: 0.5, speed_lag: 2}"}) {
    for (const Vec2 wind : {Vec2{0, 8}, {0, 6}, {8, 0}, {-8, 0}, {0, -8}}) {
      const test::Drive drive = fly_with_speed_to_spare(wind, response);
      ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << wind.x << ", " << wind.y;
      for (const Decision& decision : drive.decisions) {
        ASSERT_NEAR(decision.command.speed, 15, 1e-6);
      }
    }
  }
}

TEST(Wind, TheAirspeedStaysAboveAStrongWindAllTheWay) {
  const test::Drive drive = fly_with_speed_to_spare({-19, 0}, "{roll_lag: 0}");
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  for (const Decision& decision : drive.decisions) {
    if (decision.time < 1) continue;
    ASSERT_NEAR(decision.command.speed, 22, 1e-6) << decision.time;
  }
}

TEST(ProgressChecker, AnApproachThatIsGivenUpButArrivesCountsOnce) {
  ProgressChecker progress({.speed = 15, .tolerance = {.position = 2}}, 3);
  const auto watch = [&](double x, double remaining) {
    progress.update({.pose = {{x, 0}, 0}}, remaining, 40);
  };
  watch(-10, 10);
  watch(-3, 400);  // planned again
  EXPECT_EQ(progress.approaches_on_arrival(), 1);
  watch(3, 394);
  EXPECT_EQ(progress.approaches_on_arrival(), 2);
}

TEST(Wind, ThePhasePlanePutsTheWidenedCircleAtOne) {
  const auto scenario =
      test::load_example("wind/crossing", {"field=ft_c2vf", "law=saturation_free"});
  const Leg leg = scenario.mission.leg(0, scenario.start, {.wind = {0, 8}}, scenario.limits);
  ASSERT_LT(leg.limits.max_curvature, 0.6 * scenario.limits.max_curvature);
  const auto field = scenario.make_field();
  field->begin(leg);
  EXPECT_NEAR(field->level(leg.goal.pose.position), 1, 1e-12);
}

TEST(ProgressChecker, AnApproachThatIsGivenUpAndThenEndsInAFailedStopCountsOnce) {
  ProgressChecker progress({}, 3);
  progress.update({.pose = {{-1, 0}, 0}}, 1, 1);
  progress.update({.pose = {{-0.01, 0}, 0}}, 12, 1);  // planned again
  progress.fail({0.04, 0.02});
  EXPECT_EQ(progress.approaches(), 2);
}

}  // namespace
}  // namespace vfnav::control
