// New goals while the vehicle moves.
#include <fmt/core.h>

#include "motion/frames.hpp"
#include "robot.hpp"

namespace vfnav::test {
namespace {

enum class Where { ahead, beside, behind, too_near };

/// In the vehicle's frame, and in turning radii.
Pose draw_new_goal(Where where, Random& random) {
  const double side = random.uniform(-1, 1) < 0 ? -1 : 1;
  switch (where) {
    case Where::ahead:
      return {{random.uniform(15, 25), random.uniform(-1, 1)}, random.uniform(-0.2, 0.2)};
    case Where::beside:
      return {{random.uniform(-1, 3), side * random.uniform(5, 10)}, side * random.uniform(1, 2)};
    case Where::behind:
      return {{random.uniform(-12, -4), random.uniform(-3, 3)}, random.uniform(-pi, pi)};
    case Where::too_near:
      return {{random.uniform(0.1, 0.6), random.uniform(-0.1, 0.1)}, random.uniform(-0.1, 0.1)};
  }
  return {};
}

/// What the vehicle does from the change of goal on.
struct Sequel {
  double lowest_speed = unlimited;  ///< m/s, within the first second
  double curvature_step = 0;        ///< 1/m: the largest from tick to tick in it, while moving
  double distance = 0;              ///< m to the goal
};

Sequel drive_sequel(Robot& robot, const Pose& goal) {
  robot.navigator.set_goal(goal);
  Sequel sequel{.distance = -robot.distance};
  for (int tick = 0; tick < 50 && robot.tick() != Status::arrived; ++tick) {
    const Command& now = robot.output.command;
    sequel.lowest_speed = std::min(sequel.lowest_speed, now.speed);
    if (std::min(now.speed, robot.before.speed) < 0.1) continue;
    sequel.curvature_step =
        std::max(sequel.curvature_step, std::abs(now.curvature - robot.before.curvature));
  }
  EXPECT_EQ(robot.finish(), Status::arrived) << robot.navigator.reason();
  sequel.distance += robot.distance;
  return sequel;
}

void check_change_of_goal(const Embedded& kind, Where where, int lateness, Random& random) {
  Robot robot(kind.settings, {}, lateness);
  const Limits& limits = robot.navigator.limits();
  const double radius = 1 / limits.curvature_at(limits.min_speed);
  robot.navigator.set_goal({{60 * radius, random.uniform(-20, 20) * radius}, 0});
  robot.drive_for(random.uniform(3, 6));
  const Navigator::Input from = robot.input;
  ASSERT_GT(from.speed, 0.3 * limits.max_speed);
  const Pose offset = draw_new_goal(where, random);
  const Pose goal = motion::compose(from.pose, {radius * offset.position, offset.heading});

  robot.expect_smooth_speed();
  const Sequel sequel = drive_sequel(robot, goal);
  // The yardstick is a new navigator, which is handed the moving vehicle and plans at once.
  Robot fresh(kind.settings);
  fresh.input = from;
  const Sequel usual = drive_sequel(fresh, goal);
  if (where == Where::too_near && lateness > 0) return;  // it may be passed before the plan comes
  // A loop would cost over six turning radii. Waiting for a late plan costs less than half of that.
  // The yardstick's steering jumps. A ramp of 0.25 s delays a turn by half of that, out and back.
  const double ramp = kind.settings.field == "route" ? 0 : 0.25 * from.speed;  // m
  EXPECT_LT((sequel.distance - usual.distance - ramp) / radius, lateness > 0 ? 3 : 0.2);
  if (where == Where::too_near) return;  // it must brake as hard as it can
  // From a later start, it may be better to stop and turn.
  if (lateness == 0 || where == Where::ahead) {
    EXPECT_GE(sequel.lowest_speed, usual.lowest_speed - 0.05 * from.speed);
  }
  EXPECT_LT(sequel.curvature_step, 0.2 * limits.max_curvature);
  if (kind.settings.field == "route") {
    EXPECT_EQ(robot.output.approaches, 1);
  }
}

TEST(ChangeOfGoal, IsSmoothAndMakesNoNeedlessLoop) {
  Random random(17);
  for (const Embedded& kind : every_embedded_kind()) {
    for (const Where where : {Where::ahead, Where::beside, Where::behind, Where::too_near}) {
      for (const int lateness : {0, 15}) {
        SCOPED_TRACE(fmt::format("{}; place {}; {} ticks late", kind.name, static_cast<int>(where),
                                 lateness));
        check_change_of_goal(kind, where, lateness, random);
      }
    }
  }
}

TEST(ChangeOfGoal, AtEveryTickIsStillFollowed) {
  for (const int lateness : {0, 1, 4}) {
    SCOPED_TRACE(lateness);
    Robot robot(small_car(), {}, lateness);
    robot.navigator.set_goal({{50, 0}, 0});
    robot.drive_for(3);
    robot.expect_smooth_speed();
    for (int tick = 0; tick < 300; ++tick) {
      robot.navigator.set_goal({{10, 40 + 0.01 * tick}, pi / 2});
      robot.tick();
    }
    EXPECT_GT(robot.input.pose.position.y, 4);
  }
}

/// m that `robot` drives to the end of its mission, while it is sent `goal_at` every 0.1 s. Its
/// argument is the time in s since the first.
double drive_to_streamed(Robot& robot, const std::function<Pose(double)>& goal_at) {
  const double began = robot.input.time;
  const double before = robot.distance;
  Pose goal;
  for (int tick = 0; tick < 5000 && (tick == 0 || robot.output.outcome.empty()); ++tick) {
    if (tick % 5 == 0) robot.navigator.set_goal(goal = goal_at(robot.input.time - began));
    robot.tick();
  }
  EXPECT_EQ(robot.output.status, Status::arrived) << robot.navigator.reason();
  EXPECT_LE(robot.distance_to(goal.position), 0.05);
  return robot.distance - before;
}

TEST(ChangeOfGoal, ThatIsSentAgainAndAgainCostsNoDetour) {
  Random random(23);
  for (const Navigator::Settings& settings : {small_car(), reversing_car(), turning_robot()}) {
    for (const Where where : {Where::ahead, Where::beside, Where::behind}) {
      const Pose offset = draw_new_goal(where, random);
      const auto distance_with = [&](bool is_sent_again, double noise) {
        Robot robot(settings);
        robot.navigator.set_goal({{100, 0}, 0});
        robot.drive_for(4);
        const Pose goal = motion::compose(robot.input.pose, offset);
        if (!is_sent_again) return drive_sequel(robot, goal).distance;
        return drive_to_streamed(robot, [&](double /*time*/) {
          const Vec2 error{random.uniform(-noise, noise), random.uniform(-noise, noise)};
          return Pose{goal.position + error, goal.heading + random.uniform(-noise, noise) / 2};
        });
      };
      SCOPED_TRACE(fmt::format("{}; place {}", settings.vehicle, static_cast<int>(where)));
      const double once = distance_with(false, 0);
      EXPECT_NEAR(distance_with(true, 0), once, 1e-9);
      EXPECT_LT(distance_with(true, 0.015), 1.05 * once);
    }
  }
}

TEST(ChangeOfGoal, WithinTheToleranceInTheLastTurnCostsNoLoop) {
  for (const double distance : {0.3, 1.0, 2.0, 4.0}) {
    Robot robot(small_car());
    robot.navigator.set_goal({{20, 4}, 1});
    robot.drive_until([&] { return robot.distance_to({20, 4}) < distance; });
    EXPECT_LT(drive_sequel(robot, {{20.03, 4}, 1}).distance, 1.2 * distance) << distance;
  }
}

/// Sends `goal` with some noise every 0.1 s, until the mission ends or `seconds` have passed.
Status jitter_until_the_end(Robot& robot, const Pose& goal, double noise, double seconds) {
  Random random(5);
  for (int tick = 0; tick * robot.navigator.period() < seconds; ++tick) {
    if (tick % 5 == 0)
      robot.navigator.set_goal({goal.position + Vec2{0, random.uniform(0, noise)}, goal.heading});
    if (robot.tick() >= Status::arrived) break;
  }
  return robot.output.status;
}

TEST(ChangeOfGoal, ByNoiseHidesNoEndingAndLetsAnAircraftArrive) {
  Robot late(small_car(), {.set = {"timeout=5"}});
  EXPECT_EQ(jitter_until_the_end(late, {{100, 0}, 0}, 0.01, 6), Status::timeout);
  for (const double noise : {0.01, 1.0}) {
    Robot aircraft(small_aircraft());
    EXPECT_EQ(jitter_until_the_end(aircraft, {{600, 300}, 2}, noise, 60), Status::arrived);
  }
}

TEST(ChangeOfGoal, ThatKeepsMovingDoesNotInterruptATurnInPlace) {
  Robot robot(turning_robot());
  for (int round = 0; round < 30; ++round) {
    robot.navigator.set_goal({{}, round % 2 == 0 ? 2.8 : 3});
    robot.drive_for(0.1);
  }
  EXPECT_GT(robot.input.pose.heading, 1.5);
}

// Each goal is too far from the last one to wait, so each gets a plan that begins by braking.
TEST(ChangeOfGoal, ThatKeepsMovingBehindTheVehicleDoesNotPutOffItsStop) {
  for (Navigator::Settings settings : {reversing_car(), turning_robot()}) {
    for (const double acceleration : {0.7, 1.5, 4.0}) {
      settings.max_acceleration = acceleration;
      Robot robot(settings, {.set = {fmt::format("law.acceleration={}", 0.9 * acceleration)}});
      robot.navigator.set_goal({{100, 0}, 0});
      robot.drive_for(4);
      const double start = robot.input.pose.position.x;
      double farthest = start;
      robot.each_tick = [&] { farthest = std::max(farthest, robot.input.pose.position.x); };
      drive_to_streamed(robot, [&](double time) {
        const bool jumps = time < 8 && std::lround(10 * time) % 2 == 0;
        return Pose{{start - (jumps ? 3 : 4), 0}, 0};
      });
      EXPECT_LT(farthest - start, 4) << settings.vehicle << ", " << acceleration;
    }
  }
}

TEST(ChangeOfGoal, WithNoPlanForHalfASecondStopsTheVehicle) {
  Robot robot(small_car(), {.plan_separately = true});
  robot.navigator.set_goal({{50, 0}, 0});
  robot.tick();
  robot.navigator.plan();
  robot.drive_for(3);
  robot.expect_smooth_speed();
  for (int tick = 0; tick < 130; ++tick) {
    robot.navigator.set_goal({{10, 40 + 0.01 * tick}, pi / 2});
    EXPECT_EQ(robot.tick(), Status::planning);
  }
  EXPECT_EQ(robot.input.speed, 0);
}

}  // namespace
}  // namespace vfnav::test
