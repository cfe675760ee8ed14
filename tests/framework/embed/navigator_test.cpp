#include "vfnav/navigator.hpp"

#include <gmock/gmock.h>

#include "support/allocations.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::HasSubstr;

TEST(Navigator, CommandsWhatARunDoesWhateverTheClockStartsAt) {
  const test::Drive run = test::drive(test::load_text(test::paper_scenario));
  auto navigator = Navigator::from_text(test::paper_scenario);
  Navigator::Output output;
  for (const control::Decision& tick : run.decisions) {
    ASSERT_EQ(output.outcome, "");
    output = navigator.update(
        {.time = 1000 + tick.time, .pose = tick.state.pose, .speed = tick.state.speed});
    ASSERT_NEAR(output.command.speed, tick.command.speed, 1e-9);
    ASSERT_NEAR(output.command.curvature, tick.command.curvature, 1e-9);
  }
  EXPECT_EQ(output.outcome, "arrived");
}

TEST(Navigator, TellsItsEstimateWhatItHasLearnedAndItsApproaches) {
  auto navigator = Navigator::from_file(test::source_file("scenarios/physics/car.yaml"),
                                        {.set = {"sim=null",
                                                 "vehicle.response={delay: 0.02, speed_lag: 0, "
                                                 "steering_lag: 0, max_steering_rate: null}"}});
  // A car of the test's own, which steers 8% too much, and whose compass is 1° off. Just before its
  // first arrival it is pushed aside.
  Pose pose{{-9, 4}, 0};
  Actuation acting;
  Navigator::Output output;
  bool pushed = false;
  for (int tick = 0; output.outcome.empty(); ++tick) {
    const Actuation next = output.actuation;
    output = navigator.update({.time = 0.02 * tick,
                               .pose = {pose.position, pose.heading + degree},
                               .speed = acting.speed});
    if (!output.outcome.empty()) break;
    EXPECT_TRUE(pushed || output.approaches == 1);
    acting = next;
    const double turn = 0.02 * acting.speed * 1.08 * std::tan(acting.steering) / 0.65;
    pose = {pose.position + 0.02 * acting.speed * unit_vector(pose.heading + turn / 2),
            pose.heading + turn};
    if (!pushed && norm(pose.position) < 0.4) {
      pose.position.y += 0.4;
      pushed = true;
    }
  }
  EXPECT_EQ(output.outcome, "arrived");
  EXPECT_EQ(output.approaches, 2);
  const Navigator::Estimate estimate = navigator.estimate();
  EXPECT_NEAR(estimate.calibration.steering_gain, 1.08, 0.01);
  EXPECT_NEAR(estimate.calibration.heading_offset, degree, 0.1 * degree);
  EXPECT_NEAR(wrap_angle(estimate.state.pose.heading - pose.heading), 0, 0.1 * degree);
  EXPECT_GT(estimate.position_sigma, 0);
  EXPECT_LT(norm(estimate.state.pose.position - pose.position),
            0.001 + 3 * estimate.position_sigma);
}

TEST(Navigator, ItsCommandAndActuationUnpackIntoTwoNames) {
  Navigator::Output output{.command = {1, 2, 3}, .actuation = {4, 5, 6}};
  auto [speed, curvature] = output.command;
  const auto& [drive, steering] = output.actuation;
  auto& [first, second] = output.actuation;
  second = 7;
  EXPECT_THAT((std::array{speed, curvature, drive, steering, first}),
              testing::ElementsAre(1, 2, 4, 7, 4));
}

TEST(Navigator, WaitsForASeparatePlanAndNeverAllocates) {
  auto navigator = Navigator::from_text(
      test::paper_scenario, {.set = {"field=route", "law=precise"}, .plan_separately = true});
  const auto speed_at = [&](double time) {
    const std::size_t before = test::allocations();
    const double speed = navigator.update({.time = time, .pose = {{6, -3}, 1}}).command.speed;
    EXPECT_EQ(test::allocations(), before);
    return speed;
  };
  EXPECT_EQ(speed_at(0), 0);
  EXPECT_EQ(speed_at(0.01), 0);
  navigator.plan();
  EXPECT_GT(speed_at(0.02), 0);
}

TEST(Navigator, StopsForGoodOnInputThatCannotBeTrusted) {
  const double nan = std::nan("");
  for (const Navigator::Input& bad : {Navigator::Input{.time = 4},
                                      {.time = nan},
                                      {.time = 6, .pose = {{nan, 0}}},
                                      {.time = 6, .pose_time = nan}}) {
    auto navigator = Navigator::from_text(test::paper_scenario);
    EXPECT_GT(navigator.update({.time = 5, .pose = {{6, -3}}}).command.speed, 0);
    EXPECT_EQ(navigator.update(bad).outcome, "fault");
    EXPECT_EQ(navigator.update({.time = 7, .pose = {{6, -3}}}).command.speed, 0);
    EXPECT_NE(navigator.reason(), "");
  }
}

TEST(Navigator, ABadScenarioAlsoNamesThePluginsThatDidNotLoad) {
  const test::ScratchFolder folder;
  folder.write("mine.so", "not a library");
  const auto file = folder.write("park.yaml", test::paper_scenario);
  const std::string message = test::input_error([&] {
    Navigator::from_file(file, {.set = {"field=mine"}, .plugin_folders = {folder.path()}});
  });
  EXPECT_THAT(message, HasSubstr("unknown field 'mine'"));
  EXPECT_THAT(message, HasSubstr("mine.so: it is not a shared library"));
}

TEST(Navigator, AGroundVehicleWithALowestSpeedStopsAfterAnyOutcome) {
  for (const auto& [setting, outcome] :
       {std::pair("timeout=0.01", "timeout"), {"mission.waypoints=[{x: 0.01, y: 0}]", "arrived"}}) {
    auto navigator = Navigator::from_text(
        test::paper_scenario,
        {.set = {"vehicle.limits.min_speed=0.5", "start={x: -1, y: 0}", setting}});
    navigator.update({.speed = 0.5});
    const Navigator::Output output =
        navigator.update({.time = 0.02, .pose = {{0.01, 0}}, .speed = 0.5});
    EXPECT_EQ(output.outcome, outcome);
    EXPECT_EQ(output.command.speed, 0);
    EXPECT_EQ(output.actuation.speed, 0);
  }
}

TEST(Navigator, AnAircraftFliesOnAfterItsOutcome) {
  auto navigator = Navigator::from_text(
      test::paper_scenario,
      {.set = {"vehicle={type: fixed_wing, limits: {min_speed: 15, max_speed: 20}}", "timeout=1"}});
  navigator.update({.pose = {{500, 0}}, .speed = 18});
  const Navigator::Output output = navigator.update({.time = 1, .pose = {{518, 0}}, .speed = 18});
  EXPECT_EQ(output.outcome, "timeout");
  EXPECT_EQ(output.actuation.speed, 15);
}

TEST(Navigator, AFaultLeavesACarsSteeringWhereItWas) {
  auto navigator = Navigator::from_text(test::paper_scenario, {.set = {"vehicle.type=ackermann"}});
  const Navigator::Output driving = navigator.update({.time = 5, .pose = {{6, -3}}, .speed = 1});
  ASSERT_GT(std::abs(driving.actuation.steering), 0.1);
  for (const double time : {4.0, 6.0}) {
    const Navigator::Output output =
        navigator.update({.time = time, .pose = {{6, -3}}, .speed = 1});
    EXPECT_EQ(output.outcome, "fault");
    EXPECT_EQ(output.actuation.speed, 0);
    EXPECT_EQ(output.actuation.steering, driving.actuation.steering);
    EXPECT_EQ(output.command.curvature, driving.command.curvature);
  }
}

TEST(Navigator, AMovingVehicleKeepsItsSpeedWhileTheFirstPlanIsMade) {
  for (const char* vehicle : {"vehicle={type: fixed_wing, limits: {min_speed: 15, max_speed: 25}}",
                              "vehicle={type: ackermann, limits: {max_speed: 25}}"}) {
    auto navigator = Navigator::from_text(
        test::paper_scenario,
        {.set = {vehicle, "vehicle.limits.max_acceleration=2", "field=route", "law=precise"},
         .plan_separately = true});
    const auto speed_at = [&](double time) {
      return navigator.update({.time = time, .pose = {{500 - 22 * time, 4}, pi}, .speed = 22})
          .command.speed;
    };
    EXPECT_EQ(speed_at(0), 22);
    EXPECT_EQ(speed_at(0.01), 22);
    navigator.plan();
    EXPECT_NEAR(speed_at(0.02), 22, 2 * 0.01);
  }
}

TEST(Navigator, AMovingVehicleSlowsDownIfNoPlanComes) {
  auto navigator = Navigator::from_text(test::paper_scenario, {.plan_separately = true});
  EXPECT_EQ(navigator.update({.time = 0, .speed = 1}).command.speed, 1);
  EXPECT_EQ(navigator.update({.time = 0.6, .pose = {{0.6, 0}}, .speed = 1}).command.speed, 0);
}

TEST(Navigator, ADefaultedHeadingFollowsFromTheMeasuredStart) {
  // The scenario's start lies west of the goal. The vehicle is really south of it, facing it.
  auto navigator = Navigator::from_text(
      test::paper_scenario, {.set = {"field=route", "law=precise", "start={x: -10, y: 0}",
                                     "mission.waypoints=[{x: 0, y: 0}]"}});
  Navigator::Input car{.pose = {{0, -10}, pi / 2}};
  Navigator::Output output;
  for (; (output = navigator.update(car)).outcome.empty(); car.time += 0.01) {
    ASSERT_NEAR(output.command.curvature, 0, 1e-6);
    car.speed = output.command.speed;
    car.pose.position.y += 0.01 * car.speed;
  }
  EXPECT_EQ(output.outcome, "arrived");
}

}  // namespace
}  // namespace vfnav
