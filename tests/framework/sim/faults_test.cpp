#include <gmock/gmock.h>

#include "simulated.hpp"

namespace vfnav::sim {
namespace {

class OnEachEngine : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (!can_run(GetParam())) GTEST_SKIP() << "MuJoCo is not installed";
  }

  /// With a steering that takes time, as every real one does.
  static OpenLoop car(std::vector<std::string> assignments) {
    assignments.insert(assignments.begin(),
                       {"sim.engine=" + GetParam(), "sim.response={steering_lag: 0.05}"});
    return OpenLoop(assignments);
  }

  /// rad: the steering that explains the turn which `steering` leads to at a walking pace.
  static double acting(OpenLoop& car, double steering) {
    return std::atan(0.65 * curvature_of(car.hold({.speed = 0.5, .steering = steering}, 1.5)));
  }
};

INSTANTIATE_TEST_SUITE_P(Sim, OnEachEngine, testing::Values("kinematic", "single_track", "mujoco"),
                         [](const auto& engine) { return engine.param; });

TEST_P(OnEachEngine, TheGainScalesTheSteeringAndNotTheBias) {
  OpenLoop faulty = car({"sim={steering_gain: 0.9, steering_bias: 0.03}"});
  EXPECT_NEAR(acting(faulty, 0.2), 0.21, 1e-3);
}

TEST_P(OnEachEngine, TheSteeringStandsWhileItCrossesTheBacklash) {
  OpenLoop faulty = car({"sim.steering_backlash=0.04"});
  EXPECT_NEAR(acting(faulty, 0.015), 0, 5e-4);
  EXPECT_NEAR(acting(faulty, 0.1), 0.08, 5e-4);
  EXPECT_NEAR(acting(faulty, 0.07), 0.08, 5e-4);
  EXPECT_NEAR(acting(faulty, 0), 0.02, 5e-4);
}

TEST_P(OnEachEngine, ACommandUnderTheDeadBandGivesNoDriveEitherWay) {
  OpenLoop faulty = car({"vehicle.response.dead_band=0.1"});
  EXPECT_LT(norm(faulty.hold({.speed = 0.099}, 1).pose.position), 1e-6);
  EXPECT_LT(norm(faulty.hold({.speed = -0.099}, 1).pose.position), 1e-6);
  EXPECT_NEAR(faulty.hold({.speed = 0.1}, 1).speed, 0.1, 1e-3);
  EXPECT_NEAR(faulty.hold({.speed = -0.1}, 1).speed, -0.1, 1e-3);
}

TEST_P(OnEachEngine, LargerWheelsDriveFasterThanTheyMeasure) {
  OpenLoop faulty = car({"sim.wheel_scale=1.05"});
  EXPECT_NEAR(faulty.hold({.speed = 1}, 2).speed, 1.05, 2e-3);
  EXPECT_NEAR(faulty.read().speed, 1, 1e-4);
}

TEST_P(OnEachEngine, InReverseALeftSteeringTurnsTheBodyClockwise) {
  OpenLoop sound = car({});
  const metrics::Motion motion = sound.hold({.speed = -0.5, .steering = 0.3}, 3);
  EXPECT_NEAR(motion.speed, -0.5, 2e-3);
  EXPECT_NEAR(motion.yaw_rate, -0.5 * std::tan(0.3) / 0.65, 2e-3);
  // It lies on the turning circle, behind its start.
  const double radius = 0.65 / std::tan(0.3);
  EXPECT_NEAR(norm(motion.pose.position - Vec2{0, radius}), radius, 0.02);
  EXPECT_LT(motion.pose.position.x, -1);
}

TEST_P(OnEachEngine, ItMovesTheSameAtUtmCoordinates) {
  OpenLoop near = car({"start={heading: 2, speed: 1}"});
  OpenLoop far = car({"start={x: 5e5, y: 5.4e6, heading: 2, speed: 1}"});
  EXPECT_EQ(far.truth().pose.position, (Vec2{5e5, 5.4e6}));
  EXPECT_NEAR(far.truth().pose.heading, 2, 1e-6);
  EXPECT_NEAR(far.truth().speed, 1, 1e-9);
  const Vec2 offset = far.hold({1, 0.2}, 3).pose.position - near.hold({1, 0.2}, 3).pose.position;
  EXPECT_LT(norm(offset - Vec2{5e5, 5.4e6}), 1e-6);
}

TEST(Faults, UndersteerCostsItsAnglePerG) {
  OpenLoop car({"vehicle.wheelbase=2.7", "sim.understeer=2.5 deg"});
  // A bend of 90 m at 15 m/s is 0.255 g.
  const double steering = std::atan(2.7 / 90) + 2.5 * degree * 15 * 15 / (90 * gravity);
  EXPECT_NEAR(1 / curvature_of(car.hold({15, steering}, 1)), 90, 0.02);
}

TEST(Faults, TheTruthIsWhatTheScenarioStatesUnlessSimDiffers) {
  const std::string stated =
      "vehicle.response={steering_gain: 1.1, heading_offset: 0.02, understeer: 0.04, "
      "dead_band: 0.1, steering_backlash: 0.03}";
  const scenario::Truth same = test::load_text(plain_car, {stated}).sim;
  EXPECT_EQ(same.actuators.steering_gain, 1.1);
  EXPECT_EQ(same.actuators.understeer, 0.04);
  EXPECT_EQ(same.pose.heading_offset, 0.02);
  EXPECT_EQ(same.response.steering_backlash, 0.03);

  const auto other =
      test::load_text(plain_car, {stated, "sim={dead_band: 0, engine: single_track}"});
  EXPECT_EQ(other.sim.response.dead_band, 0);
  EXPECT_EQ(other.response.dead_band, 0.1);
  EXPECT_EQ(other.sim.actuators.understeer, 0) << "the tyres have their own";
}

TEST(Faults, ATurnInPlaceFollowsTheSpeedsLag) {
  OpenLoop robot({"vehicle={type: unicycle, response: {speed_lag: 0.5}}"});
  const metrics::Motion motion = robot.hold({.spin_rate = -1}, 1);
  EXPECT_EQ(motion.pose.position, Vec2{});
  EXPECT_NEAR(motion.yaw_rate, std::exp(-2) - 1, 1e-9);
  EXPECT_NEAR(motion.pose.heading, -(1 - 0.5 * (1 - std::exp(-2))), 1e-6);
}

TEST(PoseFaults, TheHeadingOffsetTurnsACarsHeadingAndNotAnAircraftsCourse) {
  EXPECT_NEAR(OpenLoop({"sim.heading_offset=1 deg"}).read().pose.heading, degree, 1e-12);
  const control::Observation flying =
      OpenLoop({"vehicle=fixed_wing", "mission.waypoints.0.x=900", "sim.heading_offset=1 deg"})
          .read();
  EXPECT_EQ(flying.pose.heading, 0);
  EXPECT_NEAR(flying.nose_heading.value(), degree, 1e-12);
}

TEST(PoseFaults, ASlowLatePoseIsTheTruthAtItsStampAndTheSpeedIsFresh) {
  OpenLoop car({"sim={pose_rate: 10, pose_latency: 0.08}"});
  car.read();
  for (int tick = 1; tick <= 100; ++tick) {
    car.hold({.speed = 2}, OpenLoop::period);
    const control::Observation seen = car.read();
    const int newest = std::max(0, tick - 4) / 5;
    EXPECT_NEAR(seen.pose_time, 0.1 * newest, 1e-9) << tick;
    EXPECT_NEAR(seen.pose.position.x, 2 * seen.pose_time, 1e-9);
    EXPECT_EQ(seen.speed, 2);
  }
}

TEST(PoseFaults, WanderHasItsDeviationAndTimeConstantAtAnyRate) {
  for (const int per_time_constant : {1, 10}) {
    PoseError error({.position_wander = 0.007, .heading_wander = 0.01, .wander_time = 4}, 1);
    std::vector<Pose> seen(50'000);
    for (std::size_t index = 0; index < seen.size(); ++index) {
      seen[index] = error.measure({}, 4.0 * static_cast<double>(index) / per_time_constant);
    }
    const auto covariance = [&](int lag, const auto& value) {
      double sum = 0;
      for (std::size_t index = lag; index < seen.size(); ++index) {
        sum += value(seen[index]) * value(seen[index - lag]);
      }
      return sum / static_cast<double>(seen.size());
    };
    const auto north = [](const Pose& pose) { return pose.position.y; };
    EXPECT_NEAR(std::sqrt(covariance(0, north)), 0.007, 3e-4);
    EXPECT_NEAR(std::sqrt(covariance(0, std::mem_fn(&Pose::heading))), 0.01, 4e-4);
    EXPECT_NEAR(covariance(per_time_constant, north) / covariance(0, north), std::exp(-1), 0.04);
  }
}

TEST(PoseFaults, ThePoseJumpsBy5To10CmEachSecondAndStaysWithin5) {
  OpenLoop car({"sim.jumps={radius: 0.05, period: 1}"});
  Vec2 before = car.read().pose.position;
  int jumps = 0;
  for (int tick = 0; tick < 10'000; ++tick) {
    car.hold({}, OpenLoop::period);
    const Vec2 error = car.read().pose.position;
    ASSERT_LE(norm(error), 0.05);
    if (error == before) continue;
    ++jumps;
    EXPECT_GE(norm(error - before), 0.05);
    before = error;
  }
  EXPECT_EQ(jumps, 200);
}

TEST(SimBlock, BadInputNamesTheCauseAndTheRemedy) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"sim.engine=mujocco"}, "unknown engine 'mujocco'; did you mean 'mujoco'?"},
      {{"sim.engine={slope: 0.1}"}, "sim.engine needs a 'type'"},
      {{"sim.engine={type: kinematic, slope: 0.1}"}, "unknown key 'slope' in sim.engine"},
      {{"sim.engine={type: mujoco, friction: 0}"}, "friction"},
      {{"sim.engine=mujoco", "vehicle=unicycle"}, "only a car with steered front wheels; use"},
      {{"sim.engine={type: single_track, understeer: -5 deg}"}, "raise one of the two"},
      {{"sim.understeer=0.1", "vehicle=unicycle"}, "understeer needs a car"},
      {{"sim.dead_band=1", "vehicle=fixed_wing"}, "dead_band needs a vehicle on wheels"},
      {{"sim.jumps.period=0"}, "period"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(test::input_error([&] { test::load_text(plain_car, bad.first); }),
                testing::HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace vfnav::sim
