#include <gtest/gtest.h>

#include "sim/simulator.hpp"
#include "support/allocations.hpp"
#include "support/support.hpp"

namespace vfnav::control {
namespace {

TEST(Tick, AllocatesNothingThroughAWholeMission) {
  const std::size_t at_start = test::allocations();
  const auto scenario = scenario::load_file(
      test::source_file("scenarios/paper/seven_waypoints.yaml"), test::registry(),
      {"mission.loops=1", "field.turn=auto", "vehicle.response={delay: 0.04, speed_lag: 0.1}",
       "vehicle.response={dead_band: 0.05, steering_backlash: 0.01}",
       "sim={pose_rate: 10, pose_latency: 0.05, jumps: {radius: 0.02, period: 1}}",
       "sim.noise.position=0.001"});
  ASSERT_GT(test::allocations(), at_start) << "the counter does not see the framework";

  sim::Simulator simulator(scenario);
  Controller controller(scenario.controller_settings(), scenario.mission_spec());
  controller.prepare(simulator.read(0));
  std::optional<Outcome> outcome;
  for (int ticks = 0; !outcome; ++ticks) {
    controller.plan();
    const std::size_t before = test::allocations();
    simulator.advance_to(ticks / scenario.rate);
    outcome = tick(simulator, controller, ticks / scenario.rate).outcome;
    ASSERT_EQ(test::allocations(), before) << "at tick " << ticks;
  }
  EXPECT_EQ(outcome, Outcome::arrived);
}

}  // namespace
}  // namespace vfnav::control
