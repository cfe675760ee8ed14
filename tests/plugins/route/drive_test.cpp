// `route` and `precise`, driving the simulated vehicle.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

using Settings = std::vector<std::string>;

/// The paper's vehicle and arrival rule, from the origin to `goal`.
scenario::Scenario route_to(const Pose& goal, Settings settings = {}) {
  settings.insert(settings.begin(),
                  {"field=route", "law=precise", "start={x: 0, y: 0, heading: 0}",
                   fmt::format("mission.waypoints=[{{x: {}, y: {}, heading: {}}}]", goal.position.x,
                               goal.position.y, goal.heading)});
  return test::load_text(test::paper_scenario, settings);
}

testing::AssertionResult arrived_within_limits(const metrics::Summary& summary) {
  if (summary.outcome == Outcome::arrived && summary.metrics.saturation_time == 0 &&
      summary.metrics.guard_time == 0) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << name_of(summary.outcome) << ", saturated for " << summary.metrics.saturation_time
         << " s, guarded for " << summary.metrics.guard_time << " s";
}

double largest_curvature_step(const test::Drive& drive) {
  double largest = 0;
  double before = 0;
  for (const control::Decision& decision : drive.decisions) {
    largest = std::max(largest, std::abs(decision.command.curvature - before));
    before = decision.command.curvature;
  }
  return largest;
}

TEST(RouteDrive, ComesToRestOnGoalsNearAndFarForAnyTurningRadiusWithOnePlan) {
  test::Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const double radius = random.log_uniform(0.5, 500);
    const double speed = std::sqrt(radius) * random.uniform(1, 4);
    const Pose goal = random.pose(radius * random.log_uniform(1e-3, 10));
    const metrics::Summary summary =
        test::drive(
            route_to(goal,
                     {"rate=50", "timeout=5000", "mission.arrival=rest",
                      "mission.tolerance={position: 0.05, heading: 1 deg}",
                      fmt::format("vehicle.limits={{max_speed: {}, max_curvature: {}, "
                                  "max_yaw_rate: {}}}",
                                  speed, 1 / radius, random.uniform(0.3, 1) * speed / radius)}))
            .summary;
    EXPECT_TRUE(arrived_within_limits(summary)) << trial;
    EXPECT_EQ(summary.plans.size(), 1) << trial;
  }
}

TEST(RouteDrive, DrivesStraightToAGoalStraightAhead) {
  for (const double distance : {0.2, 3.0, 10.0, 200.0}) {
    const auto summary = test::drive(route_to({{distance, 0}}, {"mission.arrival=rest"})).summary;
    EXPECT_TRUE(arrived_within_limits(summary));
    EXPECT_NEAR(summary.metrics.path_length, distance, 0.01 * distance);
    EXPECT_LT(summary.metrics.max_curvature, 1e-9);
  }
}

TEST(RouteDrive, DoesNotLoopForASidestepWithinTheTolerance) {
  const auto summary = test::drive(route_to({{0.3, 0.02}, 0.01})).summary;
  EXPECT_TRUE(arrived_within_limits(summary));
  EXPECT_LT(summary.metrics.path_length, 0.3);
}

TEST(RouteDrive, StaysPutOnTheGoal) {
  for (const std::string arrival : {"rest", "entry"}) {
    const test::Drive drive = test::drive(route_to({}, {"mission.arrival=" + arrival}));
    EXPECT_TRUE(arrived_within_limits(drive.summary));
    for (const auto& decision : drive.decisions) EXPECT_EQ(decision.command.speed, 0);
  }
}

TEST(RouteDrive, CurvatureStepsShrinkWithThePeriod) {
  const auto step_at = [](int rate) {
    return largest_curvature_step(
        test::drive(route_to({{-3, 2}, -2}, {fmt::format("rate={}", rate)})));
  };
  EXPECT_LT(step_at(20), 0.11);  // one tick at 1 m/s is a tenth of the 0.5 m transition
  EXPECT_LT(step_at(200), step_at(20) / 5);
  EXPECT_LT(step_at(2000), step_at(200) / 5);
}

TEST(RouteDrive, EitherLawAndEitherFieldTurnRoundOnTheSpotAndReachOtherGoals) {
  for (const std::string pair : {"law=saturation_free", "field=ft_c2vf", "law=precise"}) {
    test::Random random(4);
    for (int trial = 0; trial < 20; ++trial) {
      const Pose goal = trial == 0 ? Pose{{}, pi} : random.pose(8);
      EXPECT_TRUE(arrived_within_limits(
          test::drive(route_to(goal, {pair, "mission.arrival=rest"})).summary))
          << pair << ' ' << trial;
    }
  }
}

TEST(RouteDrive, PlansAgainWhenPushedOffOrAboutToMiss) {
  const scenario::Scenario scenario = route_to({{20, 0}});
  const auto field = scenario.make_field();
  field->begin({.goal = scenario.mission.goal(0, scenario.start), .limits = scenario.limits});
  const auto plans_again = [&](Vec2 position, double heading) {
    return field->needs_new_plan({.pose = {position, heading}, .forward = unit_vector(heading)},
                                 field->sample(position, 0));
  };
  EXPECT_FALSE(plans_again({10, 0.4}, 0.3));
  EXPECT_TRUE(plans_again({10, 0.6}, 0));
  EXPECT_TRUE(plans_again({10, 0}, 2));
  EXPECT_FALSE(plans_again({19.9, 0.09}, 0));
  EXPECT_TRUE(plans_again({19.9, 0.2}, 0));
  EXPECT_TRUE(plans_again({19.9, 0}, 0.4));
  EXPECT_FALSE(plans_again({20.09, 0}, 0));
  EXPECT_TRUE(plans_again({20.11, 0}, 0));
}

TEST(Precise, KeepsWithinLimitsOnAccelerationWithoutTheGuard) {
  for (const std::string field : {"field=route", "field=ft_c2vf"}) {
    test::Random random(5);
    for (int trial = 0; trial < 20; ++trial) {
      const test::Drive drive = test::drive(route_to(
          random.pose(20), {field, "mission.arrival=rest",
                            "vehicle.limits={max_speed: 5, max_yaw_rate: 3, max_acceleration: 1, "
                            "max_lateral_acceleration: 0.7}"}));
      EXPECT_TRUE(arrived_within_limits(drive.summary)) << field << ' ' << trial;
      double speed = 0;
      for (const control::Decision& decision : drive.decisions) {
        const Command& command = decision.command;
        ASSERT_LE(std::abs(command.speed - speed), 0.01 + 1e-12);
        ASSERT_LT(command.speed * command.speed * std::abs(command.curvature), 0.7);
        speed = command.speed;
      }
    }
  }
}

TEST(Precise, TakesTheTimeOfATrapezoidOnAStraight) {
  const auto summary =
      test::drive(route_to({{10, 0}}, {"mission.arrival=rest", "law.acceleration=0.25"})).summary;
  EXPECT_NEAR(summary.metrics.time, 10 / 1.0 + 1.0 / 0.25, 0.1);
}

TEST(Precise, PassesWaypointsAtTheirSpeedWithoutAJumpInCurvature) {
  const test::Drive drive = test::drive(route_to(
      {}, {"mission.waypoints=[{x: 8, y: 3, heading: 1, speed: 0.6}, {x: 0, y: 9, heading: 3, "
           "speed: 1}]",
           "mission.loops=2"}));
  EXPECT_TRUE(arrived_within_limits(drive.summary));
  EXPECT_LT(largest_curvature_step(drive), 0.05);
  for (const auto& decision : drive.decisions) {
    if (decision.arrival && decision.arrival->waypoint == 0) {
      EXPECT_NEAR(decision.state.speed, 0.64, 0.05);
    }
  }
}

}  // namespace
}  // namespace vfnav
