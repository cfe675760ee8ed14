#include "sim/dynamics.hpp"

#include <gtest/gtest.h>

#include "motion/actuator.hpp"
#include "support/support.hpp"

namespace vfnav::sim {
namespace {

std::shared_ptr<Vehicle> make_vehicle(const std::string& yaml) {
  return test::load_text(test::paper_scenario, {"vehicle=" + yaml}).vehicle;
}

TEST(Dynamics, IntegratesAHeldCommandExactlyAtAnyStep) {
  const auto vehicle = make_vehicle("unicycle");
  for (const int steps : {1, 7, 1000}) {
    Dynamics dynamics(*vehicle, {}, {}, 0);
    dynamics.command({.speed = 2, .steering = 0.25});
    for (int step = 1; step <= steps; ++step) dynamics.advance_to(3.0 * step / steps);
    EXPECT_NEAR(dynamics.motion().pose.position.x, 4 * std::sin(1.5), 1e-12);
    EXPECT_NEAR(dynamics.motion().pose.position.y, 4 - 4 * std::cos(1.5), 1e-12);
    EXPECT_NEAR(dynamics.motion().pose.heading, 1.5, 1e-12);
  }
}

TEST(Dynamics, DelayNeedNotBeAWholeNumberOfSteps) {
  const auto vehicle = make_vehicle("unicycle");
  Dynamics dynamics(*vehicle, {.response = {.delay = 0.135}, .max_rate = 50}, {}, 0);
  for (int step = 1; step <= 50; ++step) {
    dynamics.command({.speed = 1});
    dynamics.advance_to(step / 50.0);
  }
  EXPECT_NEAR(dynamics.motion().pose.position.x, 1 - 0.135, 1e-12);
}

TEST(Dynamics, AgreesWithAFineEulerIntegrationOfLagRateAndBias) {
  const auto car = make_vehicle("{type: ackermann, wheelbase: 0.66}");
  const Response response{
      .speed_lag = 0.4, .steering_lag = 0.15, .max_acceleration = 2, .max_steering_rate = 0.7};
  Dynamics dynamics(*car, {.response = response, .faults = {.steering_bias = 0.02}}, {}, 0);
  dynamics.command({.speed = 3, .steering = -0.4});
  dynamics.advance_to(2);

  constexpr double step = 1e-5;
  Pose pose;
  double speed = 0;
  double angle = 0;
  for (int index = 0; index < 200'000; ++index) {
    pose.position = pose.position + speed * step * unit_vector(pose.heading);
    pose.heading += speed * std::tan(angle + 0.02) / 0.66 * step;
    speed += std::clamp((3 - speed) / 0.4, -2.0, 2.0) * step;
    angle += std::clamp((-0.4 - angle) / 0.15, -0.7, 0.7) * step;
  }
  EXPECT_NEAR(norm(dynamics.motion().pose.position - pose.position), 0, 1e-4);
  EXPECT_NEAR(dynamics.motion().pose.heading, pose.heading, 1e-4);
  EXPECT_NEAR(dynamics.motion().speed, speed, 1e-4);
}

TEST(Dynamics, ARateLimitAloneIsARamp) {
  EXPECT_DOUBLE_EQ(motion::rate_limited_lag(1, -1, 0, 0.5, 1), 0.5);
  EXPECT_DOUBLE_EQ(motion::rate_limited_lag(1, -1, 0, 0.5, 9), -1);
}

TEST(Dynamics, WindCarriesAnAircraftAndNotACar) {
  const auto aircraft = make_vehicle("fixed_wing");
  Dynamics flying(*aircraft, {.wind = {0, 6}}, {}, 10);
  flying.advance_to(5);
  EXPECT_NEAR(flying.motion().pose.position.x, 40, 1e-9);  // a 6-8-10 triangle
  EXPECT_NEAR(flying.motion().pose.heading, 0, 1e-12);
  EXPECT_NEAR(flying.motion().ground_speed, 8, 1e-12);

  const auto car = make_vehicle("ackermann");
  Dynamics driving(*car, {.wind = {0, 6}}, {}, 10);
  driving.advance_to(5);
  EXPECT_EQ(driving.motion().pose.position, (Vec2{50, 0}));
}

}  // namespace
}  // namespace vfnav::sim
