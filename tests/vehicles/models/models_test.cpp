#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

scenario::Scenario with_vehicle(const std::string& yaml) {
  return test::load_text(test::paper_scenario, {"vehicle=null", "vehicle=" + yaml});
}

std::string refusal_of(const std::string& yaml) {
  return test::input_error([&] { with_vehicle(yaml); });
}

TEST(Ackermann, ThePapersCarNeeds26Point9DegreesForItsTightestTurn) {
  const auto car =
      with_vehicle("{type: ackermann, wheelbase: 0.66, max_steering_angle: 26.917 deg}");
  EXPECT_NEAR(1 / car.limits.max_curvature, 1.3, 1e-4);
  const Actuation wheels = car.vehicle->actuation({.speed = 2, .curvature = -1 / 1.3}, {});
  EXPECT_NEAR(wheels.steering / degree, -26.917, 1e-3);
  EXPECT_NEAR(car.vehicle->yaw_rate(wheels), -2 / 1.3, 1e-12);
  EXPECT_THAT(
      refusal_of("{type: ackermann, max_steering_angle: 20 deg, limits: {min_turn_radius: 1.3}}"),
      testing::HasSubstr("wheelbase and max_steering_angle allow only 0.55147"));
}

TEST(Unicycle, TheOuterWheelIsAtItsLimitInTheFastestTightestTurn) {
  const auto robot = with_vehicle(
      "{type: unicycle, track: 0.5, max_wheel_speed: 1.5, limits: {max_curvature: 1}}");
  EXPECT_DOUBLE_EQ(robot.limits.max_speed, 1.2);
  const Actuation turn = robot.vehicle->actuation({.speed = 1.2, .curvature = 1}, {});
  EXPECT_DOUBLE_EQ(robot.vehicle->actuator(0, turn), 0.9);
  EXPECT_DOUBLE_EQ(robot.vehicle->actuator(1, turn), 1.5);
  EXPECT_THAT(refusal_of("{type: unicycle, max_wheel_speed: 1}"),
              testing::HasSubstr("add 'track'"));
}

TEST(FixedWing, TurnsAsTheBankAllowsAndNeverStalls) {
  const auto aircraft =
      with_vehicle("{type: fixed_wing, max_bank: 45 deg, limits: {min_speed: 20}}");
  EXPECT_NEAR(1 / aircraft.limits.max_curvature, 400 / 9.80665, 1e-9);
  EXPECT_NEAR(aircraft.vehicle->actuation({20, aircraft.limits.max_curvature}, {}).steering, pi / 4,
              1e-12);
  EXPECT_NEAR(
      with_vehicle("{type: fixed_wing, max_bank: 60 deg, stall_speed: 10}").limits.min_speed,
      14.142, 1e-3);
  EXPECT_THAT(refusal_of("{type: fixed_wing, limits: {min_speed: 0}}"),
              testing::HasSubstr("cannot stop"));
  EXPECT_THAT(refusal_of("{type: fixed_wing, stall_speed: 12, limits: {min_speed: 12}}"),
              testing::HasSubstr("stalls below 13.2"));
}

}  // namespace
}  // namespace vfnav
