// What the estimator learns of a faulty vehicle, and what the controller does with it.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "control/estimation/jump_filter.hpp"
#include "sensed_drive.hpp"
#include "sim/simulation.hpp"

namespace vfnav::control {
namespace {

/// The physics studies' car, on the quick engine.
scenario::Scenario faulty_car(std::vector<std::string> settings) {
  settings.insert(settings.begin(), {"sim.engine=kinematic", "mission.approaches=1"});
  return test::load_example("physics/car", settings);
}

/// As a Navigator would see it at the end.
struct Learned {
  Calibration calibration;
  Estimate estimate;
};

Learned learn(const scenario::Scenario& scenario) {
  sim::Simulation simulation(scenario);
  while (!simulation.step().outcome) continue;
  return {simulation.controller().calibration(), simulation.controller().estimate()};
}

/// Of 30 seeded starts, how many end truly on the mark at the first approach.
int first_approach_arrivals(const std::vector<std::string>& settings) {
  scenario::Scenario scenario = faulty_car(settings);
  test::Random random(15);
  int arrived = 0;
  for (scenario.seed = 0; scenario.seed < 30; ++scenario.seed) {
    scenario.start = random.pose(8);
    arrived += test::drive(scenario).summary.outcome == Outcome::arrived ? 1 : 0;
  }
  return arrived;
}

TEST(Calibration, IsLearnedWithinOneApproach) {
  for (const double sign : {-1.0, 1.0}) {
    const Calibration learned =
        learn(faulty_car({fmt::format("sim.steering_gain={}", 1 + 0.08 * sign),
                          fmt::format("sim.steering_bias={} deg", sign),
                          fmt::format("sim.heading_offset={} deg", -sign),
                          fmt::format("sim.wheel_scale={}", 1 + 0.03 * sign)}))
            .calibration;
    EXPECT_NEAR(learned.steering_gain, 1 + 0.08 * sign, 0.02);
    EXPECT_NEAR(learned.steering_bias, sign * degree, 0.15 * degree);
    EXPECT_NEAR(learned.heading_offset, -sign * degree, 0.1 * degree);
    EXPECT_NEAR(learned.speed_scale, 1 + 0.03 * sign, 0.003);
  }
}

TEST(Calibration, FindsTheUndersteerAndSlipOfATyreModel) {
  const auto scenario = test::load_example("physics/winding_road");
  const Calibration learned = learn(scenario).calibration;
  // At one speed, only the product of the gain and the understeer shows.
  const auto turning = [](double gain, double understeer) {
    return gain / (1 + understeer * 15 * 15 / (gravity * 2.7));
  };
  EXPECT_NEAR(turning(learned.steering_gain, learned.understeer), turning(1, 2.5 * degree), 0.02);
  EXPECT_NEAR(learned.side_slip, 4 * degree, 0.4 * degree);
  EXPECT_LT(test::drive(scenario).summary.cross_track_rms.value_or(1), 0.05);
}

TEST(Calibration, EachFaultIsMetAtTheFirstApproach) {
  const std::vector<std::vector<std::string>> faults{
      {"sim.steering_gain=0.9"},
      {"sim.steering_gain=1.1"},
      {"sim.heading_offset=1 deg"},
      {"vehicle.response.steering_backlash=1.5 deg"},
      {"sim.steering_backlash=1.5 deg"},
      {"vehicle.response.dead_band=0.1"},
      {"sim.dead_band=0.1"},
      {"sim.response={delay: 0.12, steering_lag: 0.2}"},
      {"sim.jumps={radius: 0.05, period: 1}"},
      {"sim={pose_rate: 10, pose_latency: 0.08, noise: {position: 0.01, heading: 0.2 deg}, "
       "wander: {position: 0.007}, heading_offset: 0.3 deg, steering_backlash: 0.5 deg, "
       "steering_gain: 0.97, wheel_scale: 1.02, dead_band: 0.03}"}};
  for (const auto& fault : faults) EXPECT_GE(first_approach_arrivals(fault), 29) << fault.front();
}

TEST(Calibration, ASteeringTooWeakForThePlanGetsANewOne) {
  const test::Drive drive = test::drive(faulty_car({"sim.steering_gain=0.75"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_LT(drive.summary.plans.back().plan.reference_curvature,
            0.95 * drive.summary.plans.front().plan.reference_curvature);
}

TEST(Calibration, ALagThatIsNotStatedIsNotTakenForALowGain) {
  // This drive weaves, which a lag damps as a low gain would.
  const auto scenario = test::load_example("response/calibrate", {"compensate=true"});
  EXPECT_NEAR(learn(scenario).calibration.steering_gain, 1, 0.15);
}

TEST(Calibration, AStatedOneHoldsOnAMoveTooShortToLearnFrom) {
  const test::Drive drive =
      test::drive(faulty_car({"start={x: -0.1, y: 0, heading: 0}", "sim.heading_offset=2 deg",
                              "vehicle.response.heading_offset=2 deg"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_LT(drive.summary.metrics.path_length, 0.15);
}

TEST(Backlash, IsTakenUpWithoutChatter) {
  const auto run = [](const std::string& setting) { return test::drive(faulty_car({setting})); };
  const metrics::Summary none = run("sim.steering_backlash=0").summary;
  const metrics::Summary stated = run("vehicle.response.steering_backlash=3 deg").summary;
  const metrics::Summary hidden = run("sim.steering_backlash=3 deg").summary;
  EXPECT_LT(stated.plan_error_rms.value_or(1), hidden.plan_error_rms.value_or(0) / 2);
  EXPECT_LT(stated.steering_activity.value_or(1), 1.4 * none.steering_activity.value_or(0));
}

TEST(Jumps, AreAveragedAndWidenTheUncertainty) {
  const auto scenario = faulty_car({"sim.jumps={radius: 0.05, period: 1}"});
  const test::Drive drive = test::drive(scenario);
  double squares = 0;
  for (std::size_t tick = 300; tick < drive.motions.size(); ++tick) {
    squares += std::pow(
        error_from(drive.motions[tick].pose, drive.decisions[tick].state.pose).position, 2);
  }
  // The sensor's own error is about 0.04 m.
  EXPECT_LT(std::sqrt(squares / static_cast<double>(drive.motions.size() - 300)), 0.02);
  EXPECT_GT(learn(scenario).estimate.uncertainty.position,
            3 * learn(faulty_car({})).estimate.uncertainty.position);
}

TEST(Jumps, ThatCorrectADriftAreFollowedClosely) {
  JumpFilter jumps;
  for (int second = 0; second < 30; ++second) {
    jumps.add({0.08, 0}, 1e-6, true);
    jumps.age(1);
    EXPECT_LT(norm(jumps.error()), 0.03) << second;
  }
}

TEST(Jumps, ALargeOneIsFollowedAtOnceAndAllAreForgotten) {
  JumpFilter jumps;
  for (int second = 0; second < 9; ++second)
    jumps.add({second % 2 == 0 ? 0.08 : -0.08, 0}, 0, true);
  EXPECT_NEAR(jumps.error().x, 0.04, 0.01);
  JumpFilter quiet = jumps;
  jumps.add({0, 0.5}, 0, true);
  EXPECT_EQ(jumps.error(), Vec2{});

  for (int second = 0; second < 15; ++second) quiet.age(1);
  EXPECT_LT(norm(quiet.error()), 0.002);
  EXPECT_LT(std::sqrt(quiet.variance()), 0.001);
}

}  // namespace
}  // namespace vfnav::control
