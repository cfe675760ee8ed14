// Routes around obstacles.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "map/obstacle_map.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

const std::string small_robot = R"(
vehicle: {type: ackermann, wheelbase: 0.35, clearance: 0.45, limits: {max_speed: 2, min_turn_radius: 1}}
field: route
law: precise
mission: {waypoints: [{x: 20, y: 0, heading: 0}]}
)";

test::Drive drive_routed(const std::vector<std::string>& settings) {
  return test::drive(test::load_text(small_robot, settings));
}

/// A room about the origin whose east wall, at x = 6, has a door with its middle at y = 2.
std::string room_with_door(double width) {
  return fmt::format(
      "obstacles=[{{polygon: [[6, {0}], [6, 6], [-6, 6], [-6, -6], [6, -6], [6, {1}], [6.2, {1}], "
      "[6.2, -6.2], [-6.2, -6.2], [-6.2, 6.2], [6.2, 6.2], [6.2, {0}]]}}]",
      2 + width / 2, 2 - width / 2);
}

std::string wall_at(double x) {
  return fmt::format("obstacles=[{{polygon: [[{0}, -4], [{0}, 4], [{0}, 0]]}}]", x);
}

TEST(Detour, KeepsItsMarginEndsOnTheGoalAndNeverJumpsInCurvature) {
  test::Random random(6);
  const std::string map = "map=" + test::source_file("scenarios/maps/workshop.yaml").string();
  const auto obstacles = test::load_text(small_robot, {map}).obstacles;
  const auto free_pose = [&] {
    for (;;) {
      Pose pose = random.pose(16);
      pose.position = pose.position + Vec2{16, 10};
      if (obstacles->distance(pose.position) > 1.7) {
        return fmt::format("{{x: {}, y: {}, heading: {}}}", pose.position.x, pose.position.y,
                           pose.heading);
      }
    }
  };
  for (int trial = 0; trial < 12; ++trial) {
    const std::string start = "start=" + free_pose();
    const test::Drive run =
        drive_routed({map, start, "mission.waypoints.0=" + free_pose(), "rate=200",
                      "mission.tolerance={position: 0.001, heading: 0.002}"});
    ASSERT_EQ(run.summary.outcome, Outcome::arrived) << start << run.summary.reason;
    EXPECT_EQ(run.summary.plans.size(), 1);
    EXPECT_GT(run.summary.min_clearance, 0.45 + 0.09);
    EXPECT_EQ(run.summary.metrics.saturation_time + run.summary.metrics.guard_time, 0);
    // No route steers from straight to the limit in less than 0.12 m, and a tick is at most 0.01 m.
    for (std::size_t tick = 1; tick + 1 < run.decisions.size(); ++tick) {
      ASSERT_NEAR(run.decisions[tick].field.along, run.decisions[tick - 1].field.along, 0.1);
    }
  }
}

TEST(Detour, IsTheSameEveryTime) {
  const test::Drive first = drive_routed({room_with_door(2), "start.heading=2"});
  const test::Drive second = drive_routed({room_with_door(2), "start.heading=2"});
  ASSERT_EQ(first.motions.size(), second.motions.size());
  for (std::size_t tick = 0; tick < first.motions.size(); ++tick) {
    ASSERT_EQ(first.motions[tick].pose.position, second.motions[tick].pose.position);
  }
}

TEST(Detour, RoundsAPostNearlyAsShortlyAsAStringWould) {
  const test::Drive run = drive_routed({"obstacles=[{circle: {x: 10, y: 0, radius: 2.55}}]"});
  const double string = 2 * (std::sqrt(100 - 9) + 3 * std::asin(0.3));  // about a circle of 3 m
  EXPECT_EQ(run.summary.outcome, Outcome::arrived);
  EXPECT_GT(run.summary.metrics.path_length, string);
  EXPECT_LT(run.summary.metrics.path_length, 1.03 * string);
}

TEST(Detour, ThreadsADoorThatBarelyFitsAndRefusesOneThatDoesNot) {
  EXPECT_EQ(drive_routed({room_with_door(1.16)}).summary.outcome, Outcome::arrived);
  EXPECT_EQ(drive_routed({room_with_door(1)}).summary.outcome, Outcome::arrived);
  const test::Drive refused = drive_routed({room_with_door(1), "field.margin=0.1"});
  EXPECT_EQ(refused.summary.outcome, Outcome::unreachable);
  EXPECT_THAT(refused.summary.reason, testing::HasSubstr("field.least_margin, 0.1 m"));
  EXPECT_EQ(refused.motions.size(), 1);
}

TEST(Detour, SteersHarderOnlyWhereItMust) {
  const std::string gentle = "field.curvature_share=0.8";
  EXPECT_LE(drive_routed({wall_at(4), gentle}).summary.metrics.max_curvature, 0.82);
  const test::Drive cornered = drive_routed({wall_at(1.7), gentle});
  EXPECT_EQ(cornered.summary.outcome, Outcome::arrived);
  EXPECT_GT(cornered.summary.metrics.max_curvature, 0.85);
  EXPECT_EQ(drive_routed({wall_at(1.7), gentle, "field.tight_share=0.8"}).summary.outcome,
            Outcome::unreachable);
}

TEST(Detour, SaysWhichEndHasNoRoomToTurn) {
  EXPECT_THAT(drive_routed({wall_at(1.2)}).summary.reason,
              testing::HasSubstr("from its current pose"));
  EXPECT_THAT(drive_routed({wall_at(18.8)}).summary.reason,
              testing::HasSubstr("into the goal's heading"));
}

TEST(Detour, LeavesAndParksAlongAWallInsideTheMargin) {
  const test::Drive run =
      drive_routed({"obstacles=[{polygon: [[-5, -0.5], [25, -0.5], [25, -1]]}, {circle: {x: 10, y: "
                    "0, radius: 1}}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
}

TEST(Detour, AGivenLineIsJoinedAroundObstaclesButNeverDrivenIntoOne) {
  const test::ScratchFolder folder;
  const std::vector<std::string> line{
      "mission.waypoints=null",
      "mission.path={file: " + folder.write("line.csv", "x,y\n12,0\n20,0\n30,0\n").string() + "}"};
  const test::Drive joined = drive_routed({line[0], line[1], wall_at(6)});
  EXPECT_EQ(joined.summary.outcome, Outcome::arrived) << joined.summary.reason;
  EXPECT_GT(joined.summary.min_clearance, 0.54);

  const test::Drive refused = drive_routed({line[0], line[1], wall_at(24)});
  EXPECT_EQ(refused.summary.outcome, Outcome::unreachable);
  EXPECT_THAT(refused.summary.reason, testing::HasSubstr("mission.path at (2"));
  EXPECT_EQ(refused.motions.size(), 1);
}

TEST(Detour, TakesAnAircraftRoundAZone) {
  const test::Drive run = drive_routed(
      {"vehicle={type: fixed_wing, clearance: 20, limits: {min_speed: 18, max_speed: 18}}",
       "mission.waypoints.0.x=2000", "mission.tolerance.position=1",
       "obstacles=[{circle: {x: 1000, y: 0, radius: 300}}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
  EXPECT_GT(run.summary.min_clearance, 20);
}

}  // namespace
}  // namespace vfnav
