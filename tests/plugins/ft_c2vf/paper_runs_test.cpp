// Whole runs of the paper's method.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <array>

#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::HasSubstr;

test::Drive drive_paper(const std::string& name, const std::vector<std::string>& assignments = {}) {
  return test::drive(scenario::load_file(test::source_file("scenarios/paper/" + name + ".yaml"),
                                         test::registry(), assignments));
}

TEST(PaperRuns, RobotsArriveWhenASeparateSimulatorSays) {
  struct Expected {
    const char* name;
    double time;
    double length;
  };
  for (const Expected& robot : std::to_array<Expected>({{"rob02", 45.79, 29.78},
                                                        {"rob04", 45.40, 32.76},
                                                        {"rob05", 25.40, 16.00},
                                                        {"rob06", 22.86, 13.93},
                                                        {"rob07", 22.96, 13.88},
                                                        {"rob08", 26.34, 16.80},
                                                        {"rob09", 15.01, 11.52},
                                                        {"rob10", 15.46, 12.93},
                                                        {"rob11", 12.20, 11.17},
                                                        {"rob12", 16.25, 15.65}})) {
    SCOPED_TRACE(robot.name);
    const metrics::Summary summary = drive_paper(robot.name, {"mission.loops=1"}).summary;
    EXPECT_EQ(summary.outcome, Outcome::arrived);
    EXPECT_NEAR(summary.metrics.time / robot.time, 1, 0.01);
    EXPECT_NEAR(summary.metrics.path_length / robot.length, 1, 0.01);
    EXPECT_EQ(summary.metrics.saturation_time + summary.metrics.guard_time, 0);
  }
}

TEST(PaperRuns, RobotOneStaysAtTheCentreButByDefaultDrivesOff) {
  const metrics::Summary staying = drive_paper("rob01").summary;
  EXPECT_EQ(staying.outcome, Outcome::timeout);
  EXPECT_EQ(staying.metrics.path_length, 0);
  EXPECT_EQ(drive_paper("rob01", {"law.at_singularity=null"}).summary.outcome, Outcome::arrived);
}

TEST(PaperRuns, RobotThreeCirclesTheRepellerClockwise) {
  for (const metrics::Motion& motion : drive_paper("rob03", {"timeout=30"}).motions) {
    ASSERT_NEAR(norm(motion.pose.position), 4 * 1.096468502642562, 1e-3);
    ASSERT_LE(motion.yaw_rate, 0);
  }
}

TEST(PaperRuns, APassingRobotReturnsPeriodicallyAtItsSetSpeed) {
  const test::Drive run = drive_paper("rob11");
  const auto& passes = run.summary.waypoints;
  ASSERT_EQ(passes.size(), 3);
  const double period = passes[2].time - passes[1].time;
  EXPECT_NEAR(passes[1].time - passes[0].time, period, 0.1);
  EXPECT_GT(period, 2 * pi * 4);  // a lap of the circle, at less than 1 m/s
  for (const control::Decision& decision : run.decisions) {
    ASSERT_TRUE(decision.command.speed >= 0.6 || decision.outcome) << decision.time;
  }
  const auto closest = std::ranges::min_element(run.motions, {}, [](const metrics::Motion& motion) {
    return norm(motion.pose.position - Vec2{4, 0});
  });
  EXPECT_NEAR(closest->speed, 0.6, 0.01);
}

TEST(PaperRuns, SoftStartBeginsEveryLegFromRest) {
  const test::Drive soft = drive_paper("seven_waypoints", {"mission.loops=1"});
  ASSERT_EQ(soft.summary.plans.size(), 7);
  for (const metrics::TimedPlan& leg : soft.summary.plans) {
    const auto tick = static_cast<std::size_t>(std::lround(50 * leg.time));
    EXPECT_LT(soft.decisions[tick].command.speed, 0.05);
    EXPECT_LT(soft.decisions[tick + 50].command.speed, 5 * (1 - std::exp(-0.45 * 1.02)));
  }
  const test::Drive sudden = drive_paper("seven_waypoints", {"law.soft_start=0", "timeout=1"});
  const test::Drive eased = drive_paper("seven_waypoints", {"timeout=1"});
  EXPECT_GT(sudden.decisions[0].command.speed, 1);
  EXPECT_NEAR(eased.decisions[1].command.speed / sudden.decisions[0].command.speed,
              1 - std::exp(-0.45 * 0.02), 1e-9);
}

TEST(FtC2vf, DefaultsBringAnyVehicleToRestOnItsGoalWithoutAWarning) {
  test::Random random(7);
  for (int trial = 0; trial < 20; ++trial) {
    const double radius = random.log_uniform(0.3, 30);
    const Pose start = random.pose(10 * radius);
    const auto scenario = test::load_text(
        "{vehicle: ackermann, field: ft_c2vf, law: saturation_free, mission: {waypoints: [{x: 0, "
        "y: 0, heading: 0}]}}",
        {fmt::format("vehicle.limits={{min_turn_radius: {}, max_speed: {}}}", radius,
                     radius * random.uniform(0.5, 2)),
         fmt::format("start={{x: {}, y: {}, heading: {}}}", start.position.x, start.position.y,
                     start.heading),
         fmt::format("field.gamma={}", random.uniform(0.3, 0.7))});
    SCOPED_TRACE(trial);
    EXPECT_THAT(scenario.warnings, testing::IsEmpty());
    const test::Drive run = test::drive(scenario);
    EXPECT_EQ(run.summary.outcome, Outcome::arrived);
    EXPECT_LT(run.motions.back().speed, 0.01);
    EXPECT_EQ(run.summary.metrics.saturation_time + run.summary.metrics.guard_time, 0);
  }
}

TEST(FtC2vf, AutoTakesTheShorterSide) {
  test::Random random(11);
  for (int trial = 0; trial < 40; ++trial) {
    const Pose start = random.pose(11);
    const auto length = [&](const std::string& turn) {
      const auto place = fmt::format("start={{x: {}, y: {}, heading: {}}}", start.position.x,
                                     start.position.y, start.heading);
      return test::drive(
                 test::load_text(test::paper_scenario, {place, "rate=25", "field.turn=" + turn}))
          .summary.metrics.path_length;
    };
    EXPECT_LE(length("auto"), 1.01 * std::min(length("left"), length("right"))) << trial;
  }
}

TEST(FtC2vf, WarnsOfEachLostGuaranteeAndRefusesWhatCanBreakALimit) {
  const auto warnings = [](const std::string& assignment) {
    return test::load_text(test::paper_scenario, {assignment}).warnings;
  };
  using testing::ElementsAre;
  EXPECT_THAT(warnings("field.radius=3.5"),
              ElementsAre(HasSubstr("convergence from almost every start")));
  EXPECT_THAT(warnings("field.gamma=1.5"), ElementsAre(HasSubstr("finite time is lost")));
  EXPECT_THAT(warnings("law.alpha=0.7"),
              ElementsAre(HasSubstr("align with the field in finite time")));
  EXPECT_THAT(warnings("law.beta=0.5"), ElementsAre(HasSubstr("stopping in finite time")));
  EXPECT_THAT(warnings("vehicle.limits.min_speed=1"), testing::IsEmpty());  // κ̄v₋ = ω̄ exactly
  EXPECT_THAT(test::input_error([&] { warnings("field.radius=2.9"); }),
              HasSubstr("use at least 4 m"));
  EXPECT_THAT(
      test::input_error([&] { warnings("vehicle.limits={min_speed: 1, max_yaw_rate: 0.5}"); }),
      HasSubstr("test.yaml:10:7: at 1 m/s the tightest turn would exceed max_yaw_rate"));
}

}  // namespace
}  // namespace vfnav
