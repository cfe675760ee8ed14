// The bundled engines against the textbook's values.
#include <gmock/gmock.h>

#include <complex>

#include "simulated.hpp"

namespace vfnav::sim {
namespace {

/// rad: the course of the pose less its heading, over one more tick of `command`.
double side_slip(OpenLoop& car, const Actuation& command) {
  const Pose from = car.truth().pose;
  const Pose to = car.hold(command, OpenLoop::period).pose;
  return wrap_angle(angle_of(to.position - from.position) - from.heading -
                    wrap_angle(to.heading - from.heading) / 2);
}

/// A saloon in the textbook's terms: kg, kg m², m and N/rad for each axle.
struct Saloon {
  double mass = 1500;
  double inertia = 2400;
  double a = 1.2;
  double b = 1.5;
  double front_stiffness = 70'000;
  double rear_stiffness = 95'000;

  OpenLoop car(double speed) const {
    const double front_slip = mass * gravity * b / (a + b) / front_stiffness;
    const double rear_slip = mass * gravity * a / (a + b) / rear_stiffness;
    return OpenLoop({"vehicle.wheelbase=2.7", "start.speed=" + std::to_string(speed),
                     "sim.engine={type: single_track, friction: 0.8}",
                     "sim.engine.understeer=" + std::to_string(front_slip - rear_slip),
                     "sim.engine.rear_slip=" + std::to_string(rear_slip),
                     "sim.engine.front_weight=" + std::to_string(b / (a + b)),
                     "sim.engine.dynamic_index=" + std::to_string(inertia / (mass * a * b))});
  }
};

TEST(SingleTrack, SteadyTurnsHaveTheTextbooksYawRateAndRearSlip) {
  const Saloon saloon;
  const auto [m, inertia, a, b, front, rear] = saloon;
  const double gradient = m / (a + b) * (b / front - a / rear);  // rad per m/s²
  for (const double speed : {0.2, 1.0, 5.0, 15.0, 30.0}) {
    OpenLoop car = saloon.car(speed);
    const double yaw_rate = 0.01 * speed / (a + b + gradient * speed * speed);
    EXPECT_NEAR(car.hold({speed, 0.01}, 5).yaw_rate / yaw_rate, 1, 2e-3) << speed;
    const double slip = m * a / (a + b) * speed * yaw_rate / rear;
    EXPECT_NEAR(side_slip(car, {speed, 0.01}), -slip, 0.002 * slip + 2e-6) << speed;
  }
}

TEST(SingleTrack, AStepOfSteeringGivesTheLinearModelsTransient) {
  const Saloon saloon;
  const auto [m, inertia, a, b, front, rear] = saloon;
  constexpr double u = 30;
  // The yaw rate's transfer function is (n1 s + n0) / (s² + d1 s + d0).
  const double n1 = a * front / inertia;
  const double n0 = front * rear * (a + b) / (m * inertia * u);
  const double d1 = (front + rear) / (m * u) + (a * a * front + b * b * rear) / (inertia * u);
  const double d0 = n0 * (a + b) / u + (b * rear - a * front) / inertia;
  const std::complex pole{-d1 / 2, std::sqrt(d0 - d1 * d1 / 4)};
  const std::complex residue = (n1 * pole + n0) / (pole * (pole - std::conj(pole)));
  OpenLoop car = saloon.car(u);
  for (int tenths = 1; tenths <= 10; ++tenths) {
    const double gain = n0 / d0 + 2 * (residue * std::exp(0.1 * tenths * pole)).real();
    EXPECT_NEAR(car.hold({u, 0.005}, 0.1).yaw_rate / 0.005, gain, 0.015 * n0 / d0) << tenths;
  }
}

TEST(SingleTrack, TheFrictionBoundsTheLateralAcceleration) {
  const metrics::Motion motion = Saloon().car(20).hold({20, 0.3}, 20);
  EXPECT_NEAR(20 * motion.yaw_rate, 0.8 * gravity * std::cos(0.3), 0.05);
}

class Mujoco : public testing::Test {
 protected:
  void SetUp() override {
    if (!can_run("mujoco")) GTEST_SKIP() << "MuJoCo is not installed";
  }
};

TEST_F(Mujoco, CarsOfEverySizeTurnAboutTheAckermannCentre) {
  for (const double wheelbase : {0.1, 0.65, 2.7, 6.0}) {
    OpenLoop car({"sim.engine=mujoco", "vehicle.wheelbase=" + std::to_string(wheelbase),
                  "vehicle.limits.min_turn_radius=" + std::to_string(1.5 * wheelbase)});
    const double speed = std::sqrt(wheelbase);
    const metrics::Motion motion = car.hold({speed, -0.5}, 3);
    EXPECT_NEAR(motion.speed / speed, 1, 0.01) << wheelbase;
    EXPECT_NEAR(curvature_of(motion) * wheelbase, std::tan(-0.5), 0.005) << wheelbase;
  }
}

TEST_F(Mujoco, TheSteeringHasAMechanicalStop) {
  OpenLoop car({"sim.engine=mujoco"});
  EXPECT_NEAR(std::atan(0.65 * curvature_of(car.hold({0.5, 1}, 2))), 1.2 * std::atan(0.65 / 1.6),
              0.002);
}

TEST_F(Mujoco, TheServoHoldsItsPlaceAndItsSpeedOnASlope) {
  for (const std::string uphill : {"0", "90 deg", "180 deg"}) {
    OpenLoop car({"sim.engine={type: mujoco, slope: 10 deg, uphill: " + uphill + "}"});
    EXPECT_LT(norm(car.hold({}, 5).pose.position), 0.002) << uphill;
    EXPECT_NEAR(car.hold({.speed = 1}, 2).speed, 1, 0.005) << uphill;
    EXPECT_NEAR(car.hold({.speed = -1}, 3).speed, -1, 0.005) << uphill;
  }
}

TEST_F(Mujoco, WithNoDriveItRollsDownhill) {
  OpenLoop car({"sim.engine={type: mujoco, slope: 5 deg, uphill: 0, max_drive_force: 1e-6}"});
  const double before = car.truth().speed;
  // The wheels and the drive add 22% to the inertia, and the bearings take a little.
  EXPECT_NEAR((car.hold({}, 0.2).speed - before) / 0.2, -gravity * std::sin(5 * degree) / 1.224,
              0.05);
}

TEST_F(Mujoco, OnIceTheRearWheelsSpinAndPullWithTheirShareOfTheWeight) {
  OpenLoop car({"sim.engine={type: mujoco, friction: 0.1}"});
  const double pull = 0.1 * gravity / 2;  // m/s²
  EXPECT_NEAR(car.hold({.speed = 3}, 2).speed, 2 * pull, 0.15 * 2 * pull);
  EXPECT_NEAR(car.read().speed, 3, 0.3);
}

TEST_F(Mujoco, ACarThatTipsOverEndsTheRunAsAFault) {
  const auto top_heavy = test::load_text(
      plain_car,
      {"sim.engine={type: mujoco, height: 1, track: 0.2}", "start.speed=5", "start.heading=2"});
  const metrics::Summary summary = test::drive(top_heavy).summary;
  EXPECT_EQ(summary.outcome, Outcome::fault);
  EXPECT_EQ(summary.reason, "engine 'mujoco' failed: the car has tipped over");
}

}  // namespace
}  // namespace vfnav::sim
