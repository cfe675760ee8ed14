// The paper's propositions and theorems, each on seeded parameters and positions.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

/// A field with random parameters that the theorems allow, about a circle centred on the origin.
struct RandomField {
  explicit RandomField(test::Random& random)
      : gamma(random.uniform(0.05, 0.95)),
        max_curvature(random.log_uniform(0.002, 5)),
        radius((3 + 2 * gamma) / max_curvature * random.uniform(1, 3)),
        side(random.uniform(0, 1) < 0.5 ? 1 : -1) {
    const double max_speed = random.log_uniform(0.1, 50);
    const double min_speed = max_speed * std::clamp(random.uniform(-1, 2), 0.0, 1.0);
    const double spare = min_speed > 0 && random.uniform(0, 1) < 0.5 ? 0 : random.uniform(0.01, 1);
    const double max_yaw_rate = max_curvature * (min_speed + spare * max_speed);
    scenario = test::load_text(
        test::paper_scenario,
        {fmt::format(
             "vehicle.limits={{min_speed: {}, max_speed: {}, max_yaw_rate: {}, max_curvature: {}}}",
             min_speed, max_speed, max_yaw_rate, max_curvature),
         fmt::format("field={{gamma: {}, radius: {}, turn: {}}}", gamma, radius,
                     side > 0 ? "left" : "right"),
         fmt::format("mission.waypoints=[{{x: 0, y: {}, heading: 0}}]", -side * radius)});
    leg = scenario.mission.leg(0, scenario.start, {}, scenario.limits);
    field = scenario.make_field();
    field->begin(leg);
  }

  FieldSample at(Vec2 position) const { return field->sample(position, 0); }
  double curvature(double eta) const { return side * at({eta * radius, 0}).along; }

  double gamma;
  double max_curvature;
  double radius;
  double side;
  scenario::Scenario scenario;
  Leg leg;
  std::shared_ptr<Field> field;
};

void for_random_fields(const std::function<void(const RandomField&, test::Random&)>& property) {
  test::Random random(2026);
  for (int trial = 0; trial < 60 && !testing::Test::HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    property(RandomField(random), random);
  }
}

TEST(FtC2vf, CurvatureIsBoundedAndStrictlyDecreasing) {
  for_random_fields([](const RandomField& f, test::Random& random) {
    double previous = 2 * (1 + f.gamma) / f.radius;
    for (double eta = 1e-7; eta < 1e6;) {
      ASSERT_LT(f.curvature(eta), previous) << eta;
      ASSERT_GT(f.curvature(eta), 0) << eta;
      previous = f.curvature(eta);
      eta *= random.uniform(1.01, 1.2);
    }
  });
}

TEST(FtC2vf, CurvatureIsContinuousAcrossTheCircleAndTheChangeOfFormula) {
  for_random_fields([](const RandomField& f, test::Random& /*random*/) {
    for (const double eta : {0.01, 1.0, 100.0}) {
      for (const double gap : {1e-3, 1e-6, 1e-9, 1e-12}) {
        const double jump = f.curvature(eta * (1 - gap)) - f.curvature(eta * (1 + gap));
        EXPECT_LE(std::abs(jump) * f.radius, 6 * std::pow(gap, f.gamma));  // Hölder in γ
      }
    }
  });
}

TEST(FtC2vf, TheTwoCurvaturesSatisfyTheIdentityAndMatchTheDirectionsSlopes) {
  for_random_fields([](const RandomField& f, test::Random& random) {
    for (int point = 0; point < 50; ++point) {
      const double distance = f.radius * random.log_uniform(1e-3, 1e3);
      const Vec2 outward = unit_vector(random.uniform(-pi, pi));
      const Vec2 position = distance * outward;
      const FieldSample here = f.at(position);
      const double identity =
          here.along * cross(outward, here.direction) + here.across * dot(outward, here.direction);
      EXPECT_NEAR(identity * distance, 1, 1e-9);

      const double step = 1e-4 * std::min(distance, std::abs(distance - f.radius));
      const auto slope = [&](Vec2 way) {
        return cross(f.at(position - step * way).direction, f.at(position + step * way).direction) /
               (2 * step);
      };
      EXPECT_NEAR(slope(here.direction) * distance, here.along * distance, 1e-5);
      EXPECT_NEAR(slope(left_of(here.direction)) * distance, here.across * distance, 1e-5);
    }
  });
}

TEST(FtC2vf, IntegralCurvesReachTheCircleWithinTheSettlingTime) {
  for_random_fields([](const RandomField& f, test::Random& random) {
    const double start = random.log_uniform(0.05, 20);
    const double bound =
        std::pow(std::abs(start - 1), (1 - f.gamma) / 2) / (std::min(start, 1.0) * (1 - f.gamma));
    // |χ| = 2|ξ|, so dη/dt = 2η times the direction's outward part. Each step closes 1% of the gap.
    double time = 0;
    for (double eta = start; std::abs(eta - 1) > 1e-13;) {
      const double change = 0.01 * std::min(std::abs(1 - eta), eta) * (eta < 1 ? 1 : -1);
      const double middle = eta + change / 2;
      const double rate = 2 * middle * f.at({middle * f.radius, 0}).direction.x;
      ASSERT_GT(change / rate, 0);
      time += change / rate;
      eta += change;
    }
    EXPECT_LE(time, bound);
  });
}

TEST(SaturationFree, EveryCommandIsAdmissibleBeforeTheGuard) {
  for_random_fields([](const RandomField& f, test::Random& random) {
    const auto law = f.scenario.make_law(*f.field);
    const Limits& limits = f.leg.limits;
    for (int point = 0; point < 300; ++point) {
      // The centre, the circle and errors of exactly 90° are where the bounds are tightest.
      const double eta = point < 20 ? point % 2 : random.log_uniform(1e-9, 1e6);
      const Vec2 position = eta * f.radius * unit_vector(random.uniform(-pi, pi));
      const FieldSample here = f.at(position);
      const double heading =
          point % 3 == 0 ? angle_of(here.direction) + point * pi / 2 : random.uniform(-pi, pi);
      const State state{.pose = {position, heading}, .forward = unit_vector(heading)};
      const Command command =
          law->command({.state = state, .field = here, .goal = f.leg.goal, .limits = limits});
      ASSERT_GE(command.speed, limits.min_speed);
      ASSERT_LE(command.speed, limits.max_speed);
      ASSERT_LT(std::abs(command.curvature), limits.max_curvature);
      ASSERT_LT(std::abs(command.speed * command.curvature), limits.max_yaw_rate);
      ASSERT_TRUE(std::isfinite(here.across));
    }
  });
}

}  // namespace
}  // namespace vfnav
