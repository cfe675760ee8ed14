// Pauses, cancellations and speed limits, and a new goal at any stage of a manoeuvre.
#include <fmt/core.h>

#include "robot.hpp"

namespace vfnav::test {
namespace {

struct Errand {
  std::string name;
  Navigator::Settings settings;
  std::vector<Navigator::Waypoint> waypoints;
};

/// Between them: cusps, steering at rest, turns in place, a waypoint's pause and final approaches.
std::vector<Errand> errands() {
  Navigator::Settings lagging = reversing_car();
  lagging.steering_lag = 0.02;
  Navigator::Settings paper = small_car();
  paper.field = "ft_c2vf";
  paper.law = "saturation_free";
  return {{"cusps", lagging, {{.position = {0, 1}, .heading = 0}}},
          {"turns", turning_robot(), {{.position = {-1, 1}, .heading = 0}}},
          {"pause", small_car(), {{.position = {2, 0}, .pause = 1}, {.position = {5, 1}}}},
          {"paper", paper, {{.position = {12, 3}, .heading = 0.5}}}};
}

/// Interrupts each errand at moments that are spread evenly over it. `undisturbed` has finished it.
void at_every_stage(const std::function<void(Robot&, const Errand&, const Robot&)>& interrupt) {
  constexpr int moments = 16;
  for (const Errand& errand : errands()) {
    Robot undisturbed(errand.settings, {}, 1);
    const double began = undisturbed.input.time;
    undisturbed.navigator.set_waypoints(errand.waypoints);
    ASSERT_EQ(undisturbed.finish(), Status::arrived);
    for (int moment = 0; moment < moments; ++moment) {
      const double time = (undisturbed.input.time - began - 0.1) * moment / (moments - 1);
      SCOPED_TRACE(fmt::format("{}, after {} s", errand.name, time));
      Robot robot(errand.settings, {}, 1);
      robot.navigator.set_waypoints(errand.waypoints);
      robot.drive_for(time);
      robot.expect_smooth_speed();
      interrupt(robot, errand, undisturbed);
    }
  }
}

void expect_to_stand_soon(Robot& robot) {
  const double speed = robot.input.speed;
  const double driven = robot.distance;
  robot.drive_for(3);
  EXPECT_LE(robot.distance - driven, speed * speed / 2 + 1e-6);
  const Pose rest = robot.input.pose;
  robot.drive_for(5);
  EXPECT_EQ(robot.input.pose.position, rest.position);
  EXPECT_EQ(robot.input.pose.heading, rest.heading);
}

TEST(Pause, AtAnyStageCostsNoDistanceAndNoApproach) {
  at_every_stage([](Robot& robot, const Errand& /*errand*/, const Robot& undisturbed) {
    robot.navigator.pause();
    expect_to_stand_soon(robot);
    EXPECT_THAT(robot.output.status, testing::AnyOf(Status::paused, Status::arrived));
    robot.navigator.resume();
    EXPECT_EQ(robot.finish(), Status::arrived) << robot.navigator.reason();
    EXPECT_EQ(robot.output.approaches, undisturbed.output.approaches);
    EXPECT_NEAR(robot.distance, undisturbed.distance, 0.05);
  });
}

TEST(Cancel, AtAnyStageStopsAndTheErrandCanBeGivenAgain) {
  at_every_stage([](Robot& robot, const Errand& errand, const Robot& /*undisturbed*/) {
    robot.navigator.cancel();
    expect_to_stand_soon(robot);
    EXPECT_EQ(robot.output.status, Status::cancelled);
    robot.navigator.set_waypoints({errand.waypoints.back()});
    EXPECT_EQ(robot.finish(), Status::arrived) << robot.navigator.reason();
  });
}

TEST(ChangeOfGoal, AtAnyStageOfAManoeuvreArrives) {
  at_every_stage([](Robot& robot, const Errand& /*errand*/, const Robot& /*undisturbed*/) {
    robot.navigator.set_goal({{-9, -4}, 1});
    EXPECT_EQ(robot.finish(), Status::arrived) << robot.navigator.reason();
    EXPECT_EQ(robot.output.approaches, 1);
  });
}

TEST(Pause, OutlastsANewGoalAndDoesNotCountTowardTheTimeout) {
  Robot robot(small_car(), {.set = {"timeout=15"}});
  robot.navigator.pause();
  robot.navigator.set_goal({{6, 0}, 0});
  EXPECT_EQ(robot.drive_for(20), Status::paused);
  EXPECT_EQ(robot.distance, 0);
  robot.navigator.resume();
  EXPECT_EQ(robot.finish(), Status::arrived);
}

TEST(SpeedLimit, IsReachedSmoothlyHeldAndLifted) {
  for (const Embedded& kind : every_embedded_kind()) {
    SCOPED_TRACE(kind.name);
    Robot robot(kind.settings);
    const Limits& limits = robot.navigator.limits();
    robot.navigator.set_waypoints({{.position = {500 * limits.max_speed, 0}, .speed = {}}});
    robot.drive_for(12);
    const double free_speed = robot.input.speed;
    const double limit = (limits.min_speed + free_speed) / 2;
    robot.expect_smooth_speed();
    robot.navigator.set_speed_limit(limit);
    robot.drive_for(3);
    EXPECT_NEAR(robot.input.speed, limit, 0.02 * limit);
    EXPECT_LE(robot.input.speed, limit);
    robot.navigator.set_speed_limit(unlimited);
    robot.drive_for(3);
    EXPECT_NEAR(robot.input.speed, free_speed, 0.05 * free_speed);
  }
}

TEST(SpeedLimit, HoldsInReverseAndUnderAWaypointsSpeedAndCausesNoTimeout) {
  for (const auto& [settings, x] : {std::pair(reversing_car(), -1.0), {small_car(), 10.0}}) {
    Robot robot(settings, {.set = {"timeout=30"}});
    robot.navigator.set_speed_limit(0.2);
    robot.navigator.set_waypoints({{.position = {x, 0}, .heading = 0, .speed = x > 0 ? 1.5 : 0},
                                   {.position = {2 * x, 0}, .heading = 0}});
    robot.each_tick = [&] { ASSERT_LE(std::abs(robot.input.speed), 0.2); };
    EXPECT_EQ(robot.finish(), Status::arrived);
    EXPECT_NEAR(robot.distance, std::abs(2 * x), 0.05);
  }
}

TEST(SpeedLimit, ThatCannotBeDrivenAtPausesAGroundVehicle) {
  for (const auto& [setting, limit] : {std::pair("rate=50", 0.0),
                                       {"vehicle.response.dead_band=0.2", 0.15},
                                       {"vehicle.limits.min_speed=0.5", 0.4}}) {
    SCOPED_TRACE(setting);
    Robot robot(small_car(), {.set = {setting}});
    robot.navigator.set_goal({{15, 0}, 0});
    robot.drive_for(3);
    robot.navigator.set_speed_limit(limit);
    robot.navigator.resume();
    expect_to_stand_soon(robot);
    EXPECT_EQ(robot.output.status, Status::paused);
    robot.navigator.set_speed_limit(1);
    EXPECT_EQ(robot.finish(), Status::arrived);
  }
}

TEST(Cancel, SlowsAnAircraftSmoothlyAndItTakesANewGoal) {
  Robot robot(small_aircraft());
  robot.navigator.set_goal({{600, 200}, 1});
  robot.drive_for(10);
  robot.expect_smooth_speed();
  robot.navigator.cancel();
  EXPECT_EQ(robot.drive_for(90), Status::cancelled);
  EXPECT_EQ(robot.input.speed, 15);
  robot.navigator.set_goal({{0, 0}, 0});
  EXPECT_EQ(robot.finish(), Status::arrived);
}

}  // namespace
}  // namespace vfnav::test
