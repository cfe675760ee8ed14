// The geofence while a navigator has no mission under way.
#include "robot.hpp"

namespace vfnav::test {
namespace {

/// Its geofence is a circle around the origin. `radius` is in m.
Robot fenced(const Navigator::Settings& settings, int radius) {
  return Robot(settings, {.set = {"mission.geofence.keep_in=[{circle: {x: 0, y: 0, radius: " +
                                  std::to_string(radius) + "}}]"}});
}

/// Ticks until the first pose outside the fence has been given.
void expect_fault_at_the_fence(Robot& robot, double radius) {
  for (const double end = robot.input.time + 200; robot.distance_to({}) <= radius;) {
    ASSERT_NE(robot.tick(), Status::fault);
    ASSERT_LT(robot.input.time, end);
  }
  EXPECT_EQ(robot.tick(), Status::fault);
  EXPECT_THAT(robot.navigator.reason(), testing::HasSubstr("the vehicle left the geofence"));
}

TEST(GeofenceBetweenMissions, StopsACarThatBrakesAcrossIt) {
  // It needs 2 m to brake, and its path turns back only beyond the fence.
  Robot robot = fenced(small_car(), 10);
  robot.navigator.set_waypoints({{.position = {9.9, 0}, .heading = 0, .speed = 2}, {}});
  ASSERT_TRUE(robot.drive_until([&] { return robot.input.pose.position.x > 9; }));
  robot.navigator.cancel();
  expect_fault_at_the_fence(robot, 10);
  EXPECT_GT(robot.before.speed, 0.5);
  EXPECT_EQ(robot.output.command.speed, 0);
}

TEST(GeofenceBetweenMissions, IsAFaultForAnAircraftThatFliesOn) {
  for (const Status status : {Status::idle, Status::arrived, Status::cancelled}) {
    Robot robot = fenced(small_aircraft(), 500);
    if (status != Status::idle) robot.navigator.set_goal({{400, 0}, 0});
    robot.drive_for(5);
    if (status == Status::cancelled) robot.navigator.cancel();
    if (status == Status::arrived) robot.finish();
    ASSERT_EQ(robot.tick(), status);
    expect_fault_at_the_fence(robot, 500);
  }
}

TEST(GeofenceBetweenMissions, IsAFaultForARobotThatIsPushedOutButNotForOneThatStartsOutside) {
  Robot robot = fenced(turning_robot(), 10);
  robot.input.pose.position.x = 10.505;
  EXPECT_EQ(robot.drive_for(1), Status::idle);
  EXPECT_THAT(input_error([&] { robot.navigator.set_goal({}); }),
              testing::HasSubstr("stands outside the geofence"));

  robot.input.pose.position.x = 9.505;
  robot.drive_for(1);
  robot.navigator.set_goal({{9.8, 0}, 0});
  ASSERT_EQ(robot.finish(), Status::arrived);
  robot.each_tick = [&] { robot.input.pose.position.x += 0.01; };
  EXPECT_TRUE(robot.drive_for(1) == Status::fault && robot.distance_to({}) > 10);
  robot.each_tick = nullptr;
  robot.input.pose.position.x = 9;
  EXPECT_EQ(robot.drive_for(1), Status::fault);
}

}  // namespace
}  // namespace vfnav::test
