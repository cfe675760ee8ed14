#include <fmt/core.h>
#include <gtest/gtest.h>

#include "control/estimation/estimator.hpp"
#include "sensed_drive.hpp"

namespace vfnav::control {
namespace {

/// The root mean square of the estimate's errors, after its first two seconds.
PoseError estimate_error(const test::Drive& drive) {
  constexpr std::size_t first = 100;
  PoseError sum;
  for (std::size_t tick = first; tick < drive.motions.size(); ++tick) {
    const PoseError error = error_from(drive.motions[tick].pose, drive.decisions[tick].state.pose);
    sum = {sum.position + std::pow(error.position, 2), sum.heading + std::pow(error.heading, 2)};
  }
  const auto count = static_cast<double>(drive.motions.size() - first);
  return {std::sqrt(sum.position / count), std::sqrt(sum.heading / count)};
}

TEST(Estimator, ChangesNoBitOnAnIdealVehicleWithoutNoise) {
  const std::vector<std::vector<std::string>> cases{
      {},
      {"vehicle.type=ackermann", "mission.arrival=rest", "rate=5"},
      {"field=route", "law=precise", "mission.arrival=rest"},
      {"start={x: 500006, y: 4000003}", "mission.waypoints=[{x: 500000, y: 4000000, heading: 2}]"},
      {"vehicle={type: fixed_wing}", "mission.tolerance.position=2"}};
  for (std::vector<std::string> settings : cases) {
    const test::Drive with = test::drive(test::load_text(test::paper_scenario, settings));
    settings.emplace_back("compensate=false");
    const test::Drive without = test::drive(test::load_text(test::paper_scenario, settings));
    ASSERT_EQ(with.decisions.size(), without.decisions.size()) << settings.front();
    for (std::size_t tick = 0; tick < with.decisions.size(); ++tick) {
      ASSERT_EQ(with.decisions[tick].command.speed, without.decisions[tick].command.speed);
      ASSERT_EQ(with.decisions[tick].command.curvature, without.decisions[tick].command.curvature);
    }
  }
}

TEST(Estimator, BeatsTheSensorWhateverItsNoise) {
  for (const double noise : {0.01, 0.03, 0.3}) {
    const PoseError error = estimate_error(test::drive(test::load_example(
        "response/park",
        {fmt::format("sim.noise={{position: {}, heading: {}}}", noise, noise / 5)})));
    EXPECT_LT(error.position, 0.5 * std::sqrt(2) * noise) << noise;
    EXPECT_LT(error.heading, 0.8 * noise / 5) << noise;
  }
}

TEST(Estimator, CarriesASlowAndLatePoseToTheTick) {
  // At 5 m/s such a pose is up to 0.7 m behind.
  const test::Drive drive =
      test::drive_sensed(test::load_example("response/park"), test::slow_pose(5, 3));
  EXPECT_LT(estimate_error(drive).position, 0.015);
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_EQ(drive.summary.waypoints.at(0).approaches, 1);
}

TEST(Estimator, HearsPosesThatCarryNoTime) {
  const test::Drive drive = test::drive_sensed(test::load_example("response/park"),
                                               [](Observation& seen) { seen.pose_time = 0; });
  EXPECT_LT(estimate_error(drive).position, 0.01);
}

TEST(Estimator, IgnoresAPoseThatIsRepeatedAsIfItWereNew) {
  const test::Sensor slow = test::slow_pose(5, 0);
  const test::Drive drive =
      test::drive_sensed(test::load_example("response/park"), [&](Observation& seen) {
        slow(seen);
        seen.pose_time = seen.time;
      });
  EXPECT_LT(estimate_error(drive).position, 0.015);
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
}

TEST(Estimator, BelievesAPoseThatStaysWhileTheWheelsSpin) {
  const test::Drive drive =
      test::drive_sensed(test::load_example("response/park", {"timeout=5"}), [](Observation& seen) {
        seen.pose = {{-18, 12}, 2};
      });
  EXPECT_LT(norm(drive.decisions.back().state.pose.position - Vec2{-18, 12}), 0.1);
}

TEST(Estimator, FollowsAJumpOfThePoseAtOnce) {
  const test::Drive drive =
      test::drive_sensed(test::load_example("response/park"), [](Observation& seen) {
        if (seen.time >= 6) seen.pose.position.y += 0.4;
      });
  for (const std::size_t tick : {300, 301, 400}) {
    const Vec2 shift =
        drive.decisions.at(tick).state.pose.position - drive.motions[tick].pose.position;
    EXPECT_NEAR(shift.y, 0.4, 0.03) << tick;
  }
}

TEST(Estimator, LearnsTheBiasOfEachKindOfVehicle) {
  for (const char* name : {"response/park", "wind/crossing"}) {
    for (const double bias : {-2 * degree, 0.0, 3 * degree}) {
      const auto scenario = test::load_example(name, {fmt::format("sim.steering_bias={}", bias)});
      sim::Simulator simulator(scenario);
      const Controller::Settings settings = scenario.controller_settings();
      const auto platform = make_platform(scenario.vehicle_traits, settings.platform);
      Estimator estimator(settings.estimator, *platform);
      for (int tick = 0; tick < 1000; ++tick) {
        const double time = tick / scenario.rate;
        simulator.advance_to(time);
        estimator.update(simulator.read(time));
        const Actuation sent{std::max(1.0, scenario.limits.min_speed), 0.2 * std::sin(time)};
        estimator.commanded(sent, 0);
        simulator.write({.actuation = sent});
      }
      EXPECT_NEAR(estimator.calibration().steering_bias, bias, 0.2 * degree) << name;
    }
  }
}

TEST(Estimator, PredictsWhatTheCommandsOnTheirWayWillDo) {
  const auto scenario = test::load_example(
      "response/park", {"vehicle.response={delay: 0.3, steering_lag: 0, max_steering_rate: 1}",
                        "sim.noise={position: 0, heading: 0}", "sim.steering_bias=0"});
  sim::Simulator simulator(scenario);
  const Controller::Settings settings = scenario.controller_settings();
  const auto platform = make_platform(scenario.vehicle_traits, settings.platform);
  Estimator estimator(settings.estimator, *platform);
  std::vector<Estimate> estimates;
  for (int tick = 0; tick < 800; ++tick) {
    const double time = tick / scenario.rate;
    simulator.advance_to(time);
    estimates.push_back(estimator.update(simulator.read(time)));
    const Actuation sent{tick < 500 ? 1.5 + std::sin(time) : 0, 0.3 * std::sin(1.7 * time)};
    estimator.commanded(sent, 0);
    simulator.write({.actuation = sent});
    if (tick < 20) continue;
    const State& predicted = estimates[tick - 15].ahead;
    EXPECT_TRUE(error_from(simulator.truth().pose, predicted.pose).within({0.02, 0.005})) << tick;
    EXPECT_NEAR(predicted.speed, simulator.truth().speed, 1e-6) << tick;
  }
  const Vec2 run_out = estimates.back().now.pose.position - estimates[500].now.pose.position;
  EXPECT_NEAR(estimates[500].coast, norm(run_out), 0.01);
}

TEST(Estimator, TrimsAStatedBiasFromTheStart) {
  const test::Drive drive = test::drive(test::load_example(
      "response/park", {"vehicle.response.steering_bias=2 deg", "start={x: -9, y: 0, heading: 0}",
                        "sim.noise={position: 0, heading: 0}"}));
  EXPECT_NEAR(drive.decisions.at(1).actuation.steering, -2 * degree, 0.01 * degree);
}

}  // namespace
}  // namespace vfnav::control
