#include <gmock/gmock.h>

#include "control/guards/limit_guard.hpp"
#include "support/support.hpp"

namespace vfnav::control {
namespace {

TEST(Guard, HoldsAnyCommandWithinTheLimitsAndLeavesAnAdmissibleOne) {
  test::Random random(5);
  for (int trial = 0; trial < 5000; ++trial) {
    const Limits limits{.min_speed = random.uniform(0, 1),
                        .max_speed = random.uniform(1, 9),
                        .max_yaw_rate = random.uniform(0.1, 3),
                        .max_curvature = random.uniform(0.1, 3)};
    const auto admissible = [&](const Command& command) {
      return command.speed >= limits.min_speed && command.speed <= limits.max_speed &&
             std::abs(command.curvature) <= limits.max_curvature &&
             std::abs(command.speed * command.curvature) <= limits.max_yaw_rate;
    };
    const Command asked{random.uniform(-2, 10), random.uniform(-3, 3)};
    const Guarded held = guard(asked, limits);
    ASSERT_TRUE(admissible(held.command));
    ASSERT_EQ(held.changed, !admissible(asked));
    ASSERT_GT(held.command.curvature * asked.curvature, 0);
  }
}

TEST(Guard, SaturationIsCountedAtTheLimitButNotAtRest) {
  EXPECT_TRUE(guard({0.5, 1}, {}).saturated);
  EXPECT_FALSE(guard({0.5, 0.999}, {}).saturated);
  EXPECT_FALSE(guard({0, 5}, {}).saturated);
}

TEST(Controller, MetricsOfAGreedyLawAreThoseOfTheClippedCircle) {
  const auto scenario =
      test::load_text(test::paper_scenario, {"law={type: misbehaving, how: greedy}", "timeout=4",
                                             "vehicle.limits={max_speed: 2, max_yaw_rate: 0.5}"});
  const metrics::Metrics metrics = test::drive(scenario).summary.metrics;
  EXPECT_NEAR(metrics.saturation_time, 4, 1e-9);
  EXPECT_NEAR(metrics.guard_time, 4, 1e-9);
  EXPECT_NEAR(metrics.path_length, 8, 1e-9);
  EXPECT_NEAR(metrics.control_energy, 4 * (4 + 0.25), 1e-9);
  EXPECT_NEAR(metrics.mean_curvature, 0.25, 1e-9);
  EXPECT_NEAR(metrics.max_curvature, 0.25, 1e-9);
  EXPECT_NEAR(metrics.yaw_rate_variation, 0, 1e-9);
}

test::Drive drive_misbehaving(const std::string& kind, const std::string& how) {
  return test::drive(test::load_text(test::paper_scenario,
                                     {"vehicle=misbehaving", "field=misbehaving", "law=misbehaving",
                                      "start={x: 0, y: 0, heading: 0}", kind + ".how=" + how}));
}

TEST(Controller, APluginThatThrowsOrIsNotFiniteEndsTheRunAsAFaultAndAStop) {
  for (const std::string kind : {"field", "law", "vehicle"}) {
    for (const std::string how : {"throw", "throw_int", "nan", "infinity"}) {
      SCOPED_TRACE(kind);
      SCOPED_TRACE(how);
      const test::Drive run = drive_misbehaving(kind, how);
      EXPECT_EQ(run.summary.outcome, Outcome::fault);
      EXPECT_THAT(run.summary.reason, testing::HasSubstr(kind));
      EXPECT_NEAR(run.summary.metrics.time, 1, 0.011);
      EXPECT_EQ(run.decisions.back().command.speed, 0);
      EXPECT_EQ(run.decisions.back().actuation.speed, 0);
      EXPECT_EQ(run.decisions.back().actuation.steering,
                run.decisions.end()[-2].actuation.steering);
    }
  }
  EXPECT_EQ(drive_misbehaving("vehicle", "motion").summary.outcome, Outcome::fault);
}

TEST(Controller, AFieldThatCannotPlanEndsTheRunWithoutMoving) {
  EXPECT_EQ(drive_misbehaving("field", "begin").summary.outcome, Outcome::fault);
  const test::Drive run = drive_misbehaving("field", "unreachable");
  EXPECT_EQ(run.summary.outcome, Outcome::unreachable);
  EXPECT_EQ(run.summary.reason, "walled in on purpose");
  ASSERT_EQ(run.decisions.size(), 1);
  EXPECT_EQ(run.decisions[0].command.speed, 0);
}

}  // namespace
}  // namespace vfnav::control
