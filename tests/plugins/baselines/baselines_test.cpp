// Each baseline against its equations as published, with derivatives taken numerically.
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

// Each is laid out for the goal (0, 4, π).
using PublishedField = Vec2 (*)(Vec2);
constexpr Vec2 comparison_goal{0, 4};
constexpr Vec2 cvf_centre{0, -2};

double sig(double value, double power) {
  return std::copysign(std::pow(std::abs(value), power), value);
}

double ring_weight(double s) { return 1 - 3 * s * s + 2 * s * s * s; }

Vec2 published_cvf(Vec2 position) {
  const double d = norm(position - cvf_centre);
  const Vec2 u = (position - cvf_centre) / d;
  if (d <= 3) return u;
  if (d > 9) return -u;
  const double l = ring_weight(std::fmod(d, 3) / 3);
  return d <= 6 ? l * u + (1 - l) * left_of(u) : l * left_of(u) - (1 - l) * u;
}

Vec2 published_avf(Vec2 position) {
  const Vec2 local = comparison_goal - position;
  return -Vec2{local.x * local.x - local.y * local.y, 2 * local.x * local.y};
}

Vec2 published_gvf(Vec2 p) { return left_of(2 * p) - 0.18 * (dot(p, p) - 16) * (2 * p); }
Vec2 published_ft_gvf(Vec2 p) { return left_of(2 * p) - 0.4 * sig(dot(p, p) - 16, 0.6) * (2 * p); }

Vec2 published_graceful(Vec2 position) {
  const double bearing = angle_of(comparison_goal - position);
  return unit_vector(bearing - std::atan(2 * wrap_angle(pi - bearing)));
}

double turn_per_metre(PublishedField field, Vec2 position, Vec2 way) {
  constexpr double step = 1e-6;
  return wrap_angle(angle_of(field(position + step * way)) -
                    angle_of(field(position - step * way))) /
         (2 * step);
}

double error_from_field(PublishedField field, const Pose& pose) {
  return wrap_angle(pose.heading - angle_of(field(pose.position)));
}

double field_turn(PublishedField field, const Pose& pose) {
  return turn_per_metre(field, pose.position, unit_vector(pose.heading));
}

Command published_cvf_law(const Pose& pose) {
  const double e = error_from_field(published_cvf, pose);
  const double v = std::tanh(norm(pose.position - comparison_goal) + std::abs(e) / pi);
  const double d = norm(pose.position - cvf_centre);
  const double s = std::fmod(d, 3) / 3;
  const double l = ring_weight(s);
  const double g = d > 3 && d <= 9 ? 6 * s * (1 - s) / (3 * (l * l + (1 - l) * (1 - l))) : 0;
  const double slant = pose.heading - angle_of(pose.position - cvf_centre);
  const double c = std::abs(g * std::cos(slant) + std::sin(slant) / d) / std::hypot(g, 1 / d);
  const double gain = std::min(std::abs(e), v * (1 - (d >= 1 ? 1 / d + g : d) * c));
  return {v, field_turn(published_cvf, pose) - sig(e, 0) * gain / v};
}

Command published_avf_law(const Pose& pose) {
  const double v = std::tanh(norm(pose.position - comparison_goal));
  return {v, field_turn(published_avf, pose) - error_from_field(published_avf, pose) / v};
}

Command published_gvf_law(const Pose& pose) {
  return {1, field_turn(published_gvf, pose) - error_from_field(published_gvf, pose)};
}

Command published_ft_gvf_law(const Pose& pose) {
  return {1,
          field_turn(published_ft_gvf, pose) - sig(error_from_field(published_ft_gvf, pose), 0.6)};
}

Command published_graceful_law(const Pose& pose) {
  const Vec2 sight = comparison_goal - pose.position;
  const double phi = wrap_angle(pi - angle_of(sight));
  const double delta = wrap_angle(pose.heading - angle_of(sight));
  const double curvature =
      -(delta + std::atan(2 * phi) + (1 + 2 / (1 + 4 * phi * phi)) * std::sin(delta)) / norm(sight);
  const double v = std::min(1 / (1 + 0.4 * curvature * curvature), norm(sight) / 1.5);
  return {std::clamp(v, 0.1, 1.0), curvature};
}

struct Published {
  std::string name;
  PublishedField field;
  Command (*law)(const Pose&);
};

void PrintTo(const Published& published, std::ostream* out) { *out << published.name; }

class Baseline : public testing::TestWithParam<Published> {
 protected:
  static scenario::Scenario scenario_with(std::vector<std::string> changes = {}) {
    changes.insert(changes.begin(), {"field=" + GetParam().name, "law=" + GetParam().name});
    return test::load_text(test::paper_scenario, changes);
  }

  void SetUp() override {
    field->begin({.goal = paper.mission.goal(0, paper.start), .limits = paper.limits});
  }

  Command command_at(const Pose& pose) const {
    return law->command({.state = {.pose = pose, .forward = unit_vector(pose.heading)},
                         .field = field->sample(pose.position, 0),
                         .goal = paper.mission.goal(0, paper.start),
                         .limits = paper.limits});
  }

  scenario::Scenario paper = scenario_with();
  std::shared_ptr<Field> field = paper.make_field();
  std::shared_ptr<Law> law = paper.make_law(*field);
};

TEST_P(Baseline, MatchesItsPublishedEquations) {
  const Published& published = GetParam();
  test::Random random(4);
  for (int index = 0; index < 2000; ++index) {
    const Pose pose = random.pose(index % 2 == 0 ? 12 : 4);
    const FieldSample here = field->sample(pose.position, 0);
    const Vec2 vector = published.field(pose.position);
    ASSERT_LT(norm(here.direction - vector / norm(vector)), 1e-12);
    ASSERT_NEAR(here.along, turn_per_metre(published.field, pose.position, here.direction), 1e-5);
    ASSERT_NEAR(here.across,
                turn_per_metre(published.field, pose.position, left_of(here.direction)), 1e-4);
    ASSERT_NEAR(command_at(pose).speed, published.law(pose).speed, 1e-12);
    ASSERT_NEAR(command_at(pose).curvature, published.law(pose).curvature, 1e-4);
  }
}

TEST_P(Baseline, IsFiniteAtTheGoalTheCentresAndOnTheCircles) {
  for (const Vec2 position : {comparison_goal, cvf_centre, Vec2{0, 0}, Vec2{4, 0}, Vec2{6, -2}}) {
    const FieldSample here = field->sample(position, 0);
    const Command command = command_at({position, pi});
    EXPECT_NEAR(norm(here.direction), 1, 1e-12);
    EXPECT_TRUE(std::isfinite(here.along + here.across + command.speed + command.curvature));
  }
}

TEST_P(Baseline, DefaultsArriveOnAVehicleOfAnotherSize) {
  const auto large = scenario_with(
      {"vehicle.limits={max_speed: 10, max_yaw_rate: 0.5, max_curvature: 0.05}", "rate=20",
       "start={x: 200, y: -60, heading: 2.5}", "mission.tolerance.position=2"});
  EXPECT_EQ(name_of(test::drive(large).summary.outcome), "arrived");
}

INSTANTIATE_TEST_SUITE_P(
    Each, Baseline,
    testing::Values(Published{"cvf", published_cvf, published_cvf_law},
                    Published{"avf", published_avf, published_avf_law},
                    Published{"gvf", published_gvf, published_gvf_law},
                    Published{"ft_gvf", published_ft_gvf, published_ft_gvf_law},
                    Published{"graceful", published_graceful, published_graceful_law}),
    testing::PrintToStringParamName());

TEST(Baselines, RefuseWhatCannotWork) {
  const auto error = [](const std::vector<std::string>& changes) {
    return test::input_error([&] { test::load_text(test::paper_scenario, changes); });
  };
  EXPECT_THAT(error({"law=cvf"}),
              testing::HasSubstr("takes its gain from the rings of field 'cvf'"));
  EXPECT_THAT(error({"field={type: cvf, inner_radius: 7}"}), testing::HasSubstr("out of order"));
  EXPECT_THAT(error({"law={type: gvf, speed: 2}"}), testing::HasSubstr("cannot hold this speed"));
}

}  // namespace
}  // namespace vfnav
