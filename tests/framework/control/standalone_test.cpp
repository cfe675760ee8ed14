// The controller from plain settings. This program links no YAML reader, plugin loader or
// simulator.
#include <gtest/gtest.h>

#include "control/controller.hpp"
#include "motion/arc.hpp"

namespace vfnav::control {
namespace {

class PlainVehicle final : public Vehicle {
 public:
  Limits limits(const StatedLimits& /*stated*/) const override { return {}; }
  Actuation actuation(const Command& command, const State& /*state*/) const override {
    return {command.speed, command.curvature};
  }
  double yaw_rate(const Actuation& actual) const override { return actual.speed * actual.steering; }
};

class TowardTheGoal final : public Field {
 public:
  void begin(const Leg& leg) override { goal_ = leg.goal.pose.position; }
  FieldSample sample(Vec2 position, double /*progress*/) const override {
    return {.direction = unit_vector(angle_of(goal_ - position))};
  }

 private:
  Vec2 goal_;
};

class ProportionalLaw final : public Law {
 public:
  Command command(const Situation& now) override { return {1, -4 * now.heading_error()}; }
};

Controller::Settings plain_settings() {
  const VehicleModel vehicle{.plugin = std::make_shared<PlainVehicle>()};
  return {.timeout = 15,
          .vehicle = vehicle,
          .law = std::make_shared<ProportionalLaw>(),
          .estimator = {.vehicle = vehicle},
          .planner = {.field = std::make_shared<TowardTheGoal>(),
                      .spare_field = std::make_shared<TowardTheGoal>()}};
}

std::shared_ptr<const MissionSpec> mission_to(std::vector<Waypoint> waypoints) {
  return std::make_shared<const MissionSpec>(
      MissionSpec{.waypoints = std::move(waypoints), .tolerance = {0.05, pi}});
}

/// An ideal vehicle, which starts at the origin.
struct Loop {
  Controller controller;
  Observation seen{};

  const Decision& step() {
    controller.plan();
    const Decision& decision = controller.update(seen);
    const double length = 0.02 * decision.command.speed;
    seen = {.time = seen.time + 0.02,
            .pose = motion::along_arc(seen.pose, length, length * decision.command.curvature),
            .pose_time = seen.time + 0.02,
            .speed = decision.command.speed};
    return decision;
  }

  Outcome finish() {
    for (;;) {
      if (const auto outcome = step().outcome) return *outcome;
    }
  }
};

TEST(Standalone, DrivesAMissionFromPlainSettings) {
  Loop loop{{plain_settings(), mission_to({{.pose = {{5, 0}}}, {.pose = {{10, 3}}}})}};
  EXPECT_EQ(loop.finish(), Outcome::arrived);
  EXPECT_LT(norm(loop.seen.pose.position - Vec2{10, 3}), 0.05);
}

TEST(Standalone, AReplacedMissionGetsItsOwnGoalsAndItsOwnTimeout) {
  Loop loop{{plain_settings(), mission_to({{.pose = {{3, 0}}}, {.pose = {{100, 0}}}})}};
  while (loop.seen.time < 10) loop.step();
  loop.controller.replace_mission(mission_to({{.pose = {{18, 4}}}}));
  EXPECT_EQ(loop.step().waypoint, 0);
  EXPECT_EQ(loop.finish(), Outcome::arrived);
  EXPECT_LT(norm(loop.seen.pose.position - Vec2{18, 4}), 0.05);
  EXPECT_GT(loop.seen.time, 15);
}

TEST(Standalone, TheMissionGoesThroughItsPhasesInOrder) {
  using Phase = Mission::Phase;
  Mission mission(mission_to({{.pose = {{1, 0}}, .pause = 1},
                              {.pose = {{1, 0}}, .speed = 1},
                              {.pose = {{2, 0}}, .speed = 1}}),
                  0.02);
  const auto phase_at = [&](double time, double x, double speed) {
    const State state{.pose = {{x, 0}}, .speed = speed};
    mission.update(time, {.now = state, .ahead = state, .standing = speed == 0}, true);
    return mission.phase();
  };
  EXPECT_EQ(phase_at(0, 0, 1), Phase::approaching);
  EXPECT_EQ(phase_at(1, 0.99, 1), Phase::stopping);
  EXPECT_EQ(phase_at(2, 1, 0), Phase::pausing);
  EXPECT_EQ(phase_at(3, 1, 0), Phase::leaving);
  EXPECT_EQ(phase_at(4, 1.2, 1), Phase::approaching);
  EXPECT_EQ(phase_at(5, 1, 1), Phase::approaching);
  EXPECT_EQ(mission.waypoint(), 2);
  EXPECT_EQ(phase_at(6, 2, 1), Phase::finished);
}

}  // namespace
}  // namespace vfnav::control
