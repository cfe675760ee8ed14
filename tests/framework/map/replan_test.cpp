// Plans that `route` makes while the vehicle drives.
#include <gtest/gtest.h>

#include <atomic>

#include "control/planning/planned_path.hpp"
#include "map/obstacle_map.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

const std::string robot_with_lidar = R"(
vehicle:
  type: unicycle
  footprint: {front: 0.3, rear: 0.2, width: 0.4}
  limits: {max_speed: 2, min_turn_radius: 0.8}
field: route
law: precise
lidar: {range: 10}
mission: {waypoints: [{x: 20, y: 0, heading: 0}]}
)";

/// Thirty posts between the start and the goal, and one of them on the straight way.
map::ObstacleMap posts_on_the_way(unsigned seed) {
  test::Random random(seed);
  std::vector<map::Shape> posts{{{{4, 0}}, 0.4}};
  while (posts.size() < 30)
    posts.push_back({{{random.uniform(4, 17), random.uniform(-6, 6)}}, random.uniform(0.1, 0.5)});
  return {nullptr, posts, 0.37, {{0.3, 0.2}, {-0.2, 0.2}, {-0.2, -0.2}, {0.3, -0.2}}};
}

Leg leg_among(const scenario::Scenario& robot, const Obstacles& obstacles, double speed) {
  Leg leg = robot.mission.leg(0, {}, {.forward = {1, 0}, .speed = speed}, robot.limits);
  leg.obstacles = &obstacles;
  return leg;
}

/// Counts its queries, and cancels the plan at one of them.
struct CancellingObstacles final : Obstacles {
  CancellingObstacles(const Obstacles& real, int last) : inner(real), cancel_at(last) {}

  double distance(Vec2 position) const override {
    if (++queries == cancel_at) cancelled = true;
    return inner.distance(position);
  }
  double body_distance(const Pose& pose, std::span<const Vec2> footprint,
                       double enough) const override {
    if (++queries == cancel_at) cancelled = true;
    return inner.body_distance(pose, footprint, enough);
  }
  Box bounds() const override { return inner.bounds(); }

  const Obstacles& inner;
  int cancel_at;
  mutable int queries = 0;
  mutable std::atomic<bool> cancelled = false;
};

TEST(Replan, IsFreeAndNearlyAsShortAsAPlanFromRest) {
  for (const std::vector<std::string>& gears : std::vector<std::vector<std::string>>{
           {}, {"vehicle.limits.max_reverse_speed=1"}, {"vehicle.turn_in_place=true"}}) {
    const scenario::Scenario robot = test::load_text(robot_with_lidar, gears);
    const auto field = robot.make_field();
    for (unsigned seed = 0; seed < 3; ++seed) {
      const map::ObstacleMap posts = posts_on_the_way(seed);
      const auto length_at = [&](double speed) {
        const Leg leg = leg_among(robot, posts, speed);
        field->begin(leg);
        const auto path = control::trace_plan(*field, leg, 0.05, 0.37);
        for (const auto& point : path) EXPECT_GT(posts.vehicle_distance(point.pose, 1), 0.02);
        EXPECT_LT(norm(path.back().pose.position - leg.goal.pose.position), 1e-3);
        return path.back().station;
      };
      const double driving = length_at(1);
      EXPECT_LT(driving, 1.1 * length_at(0)) << seed;
      EXPECT_EQ(driving, length_at(1)) << seed;
    }
  }
}

/// A wall across the way with one door, which is `spare` m wider than the robot.
map::ObstacleMap wall_with_door(Vec2 door, double spare) {
  std::vector<map::Shape> wall;
  for (const double side : {-1, 1}) {
    const double jamb = door.y + side * (0.2 + spare / 2);
    wall.push_back(
        {{{door.x, jamb}, {door.x + 0.5, jamb}, {door.x + 0.5, side * 15}, {door.x, side * 15}}});
  }
  return {nullptr, wall, 0.37, {{0.3, 0.2}, {-0.2, 0.2}, {-0.2, -0.2}, {0.3, -0.2}}};
}

// The usual margin is 0.08 m on each side. The work is counted, not timed.
TEST(Replan, SoonTakesADoorThatIsJustTooNarrowForTheUsualMargin) {
  const scenario::Scenario robot = test::load_text(robot_with_lidar);
  const auto field = robot.make_field();
  test::Random random(7);
  for (int trial = 0; trial < 12; ++trial) {
    const Vec2 door{random.uniform(5, 12), random.uniform(-2, 2)};
    const auto queries_with = [&](double spare) {
      const map::ObstacleMap wall = wall_with_door(door, spare);
      const CancellingObstacles counted(wall, 0);
      const Leg leg = leg_among(robot, counted, 1);
      field->begin(leg);
      EXPECT_LT(control::trace_plan(*field, leg, 0.05, 0.37).back().station, 22) << trial;
      return counted.queries;
    };
    EXPECT_LT(queries_with(random.uniform(0.13, 0.16)), 10 * queries_with(0.6)) << trial;
  }
}

// The least margin is 0.025 m on each side.
TEST(Replan, FindsADoorThatIsHardlyWiderThanTheBodyInAnyGear) {
  test::Random random(8);
  for (const char* gears : {"vehicle.limits.max_reverse_speed=0",
                            "vehicle.limits.max_reverse_speed=1", "vehicle.turn_in_place=true"}) {
    const scenario::Scenario robot = test::load_text(robot_with_lidar, {gears});
    const auto field = robot.make_field();
    for (int trial = 0; trial < 4; ++trial) {
      const map::ObstacleMap wall = wall_with_door({random.uniform(5, 12), random.uniform(-2, 2)},
                                                   random.uniform(0.06, 0.07));
      const Leg leg = leg_among(robot, wall, 1);
      field->begin(leg);
      const auto path = control::trace_plan(*field, leg, 0.05, 0.37);
      EXPECT_LT(path.back().station, 22) << gears << ", " << trial;
      for (const auto& point : path) ASSERT_GT(wall.vehicle_distance(point.pose, 1), 0.018);
    }
  }
}

TEST(Replan, StopsAtOnceInEveryStageWhenItIsCancelled) {
  const map::ObstacleMap posts = posts_on_the_way(1);
  for (const char* heading : {"0", "null"}) {
    const scenario::Scenario robot =
        test::load_text(robot_with_lidar, {std::string("mission.waypoints.0.heading=") + heading});
    const auto field = robot.make_field();
    const auto queries_until = [&](int cancel_at) {
      const CancellingObstacles obstacles(posts, cancel_at);
      Leg leg = leg_among(robot, obstacles, 1);
      leg.cancelled = &obstacles.cancelled;
      try {
        field->begin(leg);
      } catch (const std::runtime_error& error) {
        EXPECT_STREQ(error.what(), "the planning was cancelled");
      }
      return obstacles.queries;
    };
    const int all = queries_until(0);
    ASSERT_GT(all, 1000);
    for (int at = 1; at < all; at += all / 7) EXPECT_EQ(queries_until(at), at);
    EXPECT_EQ(queries_until(0), all);
  }
}

}  // namespace
}  // namespace vfnav
