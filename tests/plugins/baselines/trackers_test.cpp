// `pure_pursuit` and `stanley` against their published equations, on paths with closed forms.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

/// Through the origin, eastward, at a steady curvature. A law takes it for `route`.
class CirclePath final : public Field {
 public:
  explicit CirclePath(double curvature) : curvature_(curvature) {}

  FieldTraits traits() const override { return {.previews = true, .has_path = true}; }
  void begin(const Leg& /*leg*/) override {}
  FieldSample sample(Vec2 /*position*/, double /*progress*/) const override { return {}; }
  Preview preview(Vec2 /*position*/, const FieldSample& /*here*/, double /*lead*/) const override {
    return {.distance_to_go = 1000};
  }

  LinePoint point_ahead(Vec2 position, const FieldSample& /*here*/, double lead) const override {
    if (curvature_ == 0) return {.position = {position.x + lead, 0}};
    const Vec2 centre{0, 1 / curvature_};
    const Vec2 tangent = unit_vector(angle_of(position - centre) + pi / 2 + lead * curvature_);
    return {centre - left_of(tangent) / curvature_, tangent, curvature_};
  }

 private:
  double curvature_;
};

const std::string tracked_car = R"(
vehicle: {type: ackermann, wheelbase: 0.8, limits: {max_speed: 2, max_curvature: 1, max_yaw_rate: 9}}
field: route
law: precise
mission: {waypoints: [{x: 9, y: 0, heading: 0}]}
)";

Command command_on(const CirclePath& path, const std::vector<std::string>& settings,
                   const Pose& pose, double speed) {
  const scenario::Scenario scenario = test::load_text(tracked_car, settings);
  return scenario.make_law(path)->command(
      {.state = {.pose = pose, .forward = unit_vector(pose.heading), .speed = speed},
       .field = {},
       .goal = {},
       .limits = scenario.limits,
       .previous = {.speed = 2},
       .source = &path});
}

TEST(PurePursuit, SteersThroughThePointWhereThePathLeavesItsCircle) {
  const std::string law =
      "law={type: pure_pursuit, lookahead_time: 1, min_lookahead: 1, max_lookahead: 1.8}";
  test::Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const double speed = random.uniform(0, 2);
    const double lookahead = std::clamp(speed, 1.0, 1.8);
    const Pose pose{{0, random.uniform(-0.1, 0.1)}, random.uniform(-0.1, 0.1)};
    // Two circles whose centres are `apart` cross this far from the first, towards the second.
    const double radius = random.uniform(3, 20);
    const double apart = radius - pose.position.y;
    const double up = (lookahead * lookahead - radius * radius + apart * apart) / (2 * apart);
    const double bearing = std::asin(up / lookahead) - pose.heading;
    EXPECT_NEAR(command_on(CirclePath(1 / radius), {law}, pose, speed).curvature,
                2 * std::sin(bearing) / lookahead, 1e-5);
  }
}

TEST(PurePursuit, SlowsInProportionToTheRadiusAndToTheDistanceFromAnObstacle) {
  const std::string law =
      "law={type: pure_pursuit, regulated_radius: 4, proximity_distance: 5, "
      "min_regulated_speed: 0.9}";
  EXPECT_NEAR(command_on(CirclePath(1 / 5.0), {law}, {}, 2).speed, 2, 1e-3);
  EXPECT_NEAR(command_on(CirclePath(1 / 3.0), {law}, {}, 2).speed, 1.5, 1e-3);
  EXPECT_NEAR(command_on(CirclePath(1 / 1.5), {law}, {}, 2).speed, 0.9, 1e-3);
  const std::vector<std::string> beside_a_post{law, "vehicle.clearance=1",
                                               "obstacles=[{circle: {x: 0, y: 4, radius: 1}}]"};
  EXPECT_NEAR(command_on(CirclePath(0), beside_a_post, {}, 2).speed, 1.2, 0.03);
}

TEST(Stanley, SteersByTheFrontAxlesErrors) {
  const std::string law = "law={type: stanley, gain: 2.5, softening_speed: 1}";
  test::Random random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const double speed = random.uniform(0, 2);
    const Pose pose{{0, random.uniform(-0.05, 0.05)}, random.uniform(-0.1, 0.1)};
    const double front_error = pose.position.y + 0.8 * std::sin(pose.heading);
    const double angle = -pose.heading - std::atan(2.5 * front_error / (1 + speed));
    EXPECT_NEAR(command_on(CirclePath(0), {law}, pose, speed).curvature, std::tan(angle) / 0.8,
                1e-12);
  }
}

TEST(Stanley, KeepsTheRearAxleOnABend) {
  EXPECT_NEAR(command_on(CirclePath(0.7), {"law=stanley"}, {}, 1).curvature, 0.7, 1e-12);
}

class Tracker : public testing::TestWithParam<std::string> {};

TEST_P(Tracker, RefusesAFieldWithoutAPath) {
  EXPECT_THAT(test::input_error([] {
                test::load_text(tracked_car, {"field=ft_c2vf", "law=" + GetParam()});
              }),
              testing::HasSubstr("follows a path, which this field does not plan"));
}

TEST_P(Tracker, ParksASlowCarOfAnySizeAboutAsQuicklyAsPreciseDoes) {
  test::Random random(3);
  int misses = 0;
  for (int trial = 0; trial < 10; ++trial) {
    const double radius = random.log_uniform(0.7, 6);
    const Pose goal = random.pose(6 * radius);
    const auto drive_with = [&](const std::string& law) {
      return test::drive(test::load_text(
                             tracked_car,
                             {"law=" + law, "mission.approaches=1",
                              fmt::format("vehicle={{wheelbase: {}, limits: {{max_speed: {}, "
                                          "max_curvature: {}}}}}",
                                          radius / 2, 1.5 * std::sqrt(radius), 1 / radius),
                              "vehicle.response={delay: 0.1, speed_lag: 0.4, steering_lag: 0.15}",
                              fmt::format("mission.waypoints=[{{x: {}, y: {}, heading: {}}}]",
                                          goal.position.x, goal.position.y, goal.heading)}))
          .summary;
    };
    const metrics::Summary tracked = drive_with(GetParam());
    misses += tracked.outcome == Outcome::arrived ? 0 : 1;
    EXPECT_TRUE(tracked.final_error.within({0.05, 2 * degree})) << trial;
    EXPECT_LT(tracked.metrics.time, 1.15 * drive_with("precise").metrics.time) << trial;
  }
  // Pure pursuit cuts the last bend, which shows in the heading where the final straight is short.
  EXPECT_LE(misses, GetParam() == std::string("stanley") ? 0 : 1);
}

INSTANTIATE_TEST_SUITE_P(Baselines, Tracker, testing::Values("pure_pursuit", "stanley"));

}  // namespace
}  // namespace vfnav
