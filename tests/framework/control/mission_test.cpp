#include <gtest/gtest.h>

#include "control/tolerance.hpp"
#include "support/support.hpp"

namespace vfnav::control {
namespace {

/// Straight east from the origin at 1 m/s.
test::Drive drive_east(std::vector<std::string> assignments) {
  assignments.insert(assignments.begin(), {"field=misbehaving", "law=misbehaving",
                                           "start={x: 0, y: 0, heading: 0}", "timeout=10"});
  return test::drive(test::load_text(test::paper_scenario, assignments));
}

TEST(Mission, SeesAnEntryThatFallsBetweenTicks) {
  const auto summary =
      drive_east({"rate=1", "mission.waypoints=[{x: 2.5, y: 0.06, heading: 0}]"}).summary;
  EXPECT_EQ(summary.outcome, Outcome::arrived);
  EXPECT_NEAR(summary.metrics.time, 2.42, 1e-6);  // a 0.06-0.08-0.1 triangle
  EXPECT_NEAR(summary.metrics.path_length, 2.42, 1e-6);
  EXPECT_LE(summary.waypoints.at(0).error.position, 0.1);
}

TEST(Mission, APassAtTheWrongHeadingIsNoArrival) {
  const auto summary = drive_east({"mission.waypoints=[{x: 2, y: 0, heading: 0.06}]"}).summary;
  EXPECT_EQ(summary.outcome, Outcome::timeout);
  EXPECT_DOUBLE_EQ(summary.metrics.time, 10);
}

TEST(Mission, OnePassCountsOnce) {
  const auto summary =
      drive_east({"mission.loops=2", "mission.waypoints=[{x: 2, y: 0, heading: 0, speed: 1}]"})
          .summary;
  EXPECT_EQ(summary.waypoints.size(), 1);
  EXPECT_EQ(summary.outcome, Outcome::timeout);
}

TEST(Mission, StopsByTheClosestApproachAndPauses) {
  const test::Drive run = drive_east(
      {"mission.arrival=rest",
       "mission.waypoints=[{x: 2, y: 0.03, heading: 0, pause: 1.5}, {x: 4, y: 0, heading: 0}]"});
  ASSERT_EQ(run.summary.outcome, Outcome::arrived);
  EXPECT_NEAR(run.summary.waypoints[0].error.position, 0.03, 0.002);
  EXPECT_NEAR(run.summary.waypoints[1].time, 2 + 1.5 + 2, 0.05);
  EXPECT_EQ(run.motions[300].speed, 0);
  EXPECT_EQ(run.decisions[300].waypoint, 0);
  EXPECT_EQ(run.motions.back().speed, 0);
  EXPECT_LE(run.motions.back().pose.position.x, 4 + 1e-9);
}

TEST(Mission, AStartOnTheGoalDoesNotMove) {
  const test::Drive run =
      drive_east({"mission.arrival=rest", "mission.waypoints=[{x: 0, y: 0, heading: 360 deg}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived);
  ASSERT_EQ(run.decisions.size(), 1);
  EXPECT_EQ(run.decisions[0].command.speed, 0);
}

TEST(Tolerance, FirstEntryAgreesWithFineSampling) {
  test::Random random(3);
  const Goal goal{.pose = {{}, 3}, .tolerance = {0.5, 0.6}};
  int entries = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Pose before{random.pose(1).position, wrap_angle(3 + random.uniform(-1, 1))};
    const Pose after{random.pose(1).position, wrap_angle(3 + random.uniform(-1, 1))};
    int step = 0;
    while (step <= 1000 &&
           !error_between(goal.pose, before, after, step / 1000.0).within(goal.tolerance))
      ++step;
    const auto entry = first_entry(goal, before, after);
    ASSERT_EQ(entry.has_value(), step <= 1000) << trial;
    if (!entry) continue;
    EXPECT_NEAR(*entry, step / 1000.0, 1e-3);
    ++entries;
  }
  EXPECT_GT(entries, 100);
}

}  // namespace
}  // namespace vfnav::control
