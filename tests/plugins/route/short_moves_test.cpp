// Moves of a few turning radii with a small sidestep, by a vehicle whose steering takes time.
#include "missions.hpp"

namespace vfnav {
namespace {

const std::string slow_steering_cart = R"(
vehicle:
  type: ackermann
  wheelbase: 1.65
  limits: {max_speed: 4, max_acceleration: 1.2}
  response: {delay: 0.12, speed_lag: 0.5, steering_lag: 0.2, max_steering_rate: 0.5}
field: route
law: precise
mission: {loops: 1, approaches: 1}
)";

auto short_move_to(const Pose& goal, bool can_reverse) {
  std::vector<std::string> settings{
      test::waypoints_at({goal.position}, fmt::format(", heading: {}", goal.heading))};
  if (can_reverse) settings.emplace_back("vehicle.limits.max_reverse_speed=1.5");
  const metrics::Summary summary =
      test::drive(test::load_text(slow_steering_cart, settings)).summary;
  EXPECT_EQ(summary.outcome, Outcome::arrived) << settings.front() << summary.reason;
  return summary.metrics;
}

TEST(ShortMoves, ASmallerSidestepTakesNoLongerThanALargerOne) {
  for (const double ahead : {2.0, 2.5, 3.0}) {
    const double larger = short_move_to({{ahead, 0.12}, 0}, false).time;
    for (const double aside : {0.03, 0.04, 0.06}) {
      EXPECT_LT(short_move_to({{ahead, aside}, 0}, false).time, 1.15 * larger)
          << ahead << " m ahead, " << aside << " m aside";
    }
  }
}

TEST(ShortMoves, AreDirectInEitherGear) {
  test::Random random = test::family(31);
  for (int trial = 0; trial < 20; ++trial) {
    const Vec2 place{random.uniform(2, 8), random.uniform(-0.08, 0.08)};
    const double heading = random.uniform(-2, 2) * degree;
    for (const double sign : {1, -1}) {
      const Pose goal{{sign * place.x, place.y}, sign * heading};
      EXPECT_LT(short_move_to(goal, true).path_length, 1.03 * place.x)
          << goal.position.x << ", " << place.y << ", " << goal.heading;
    }
  }
}

}  // namespace
}  // namespace vfnav
