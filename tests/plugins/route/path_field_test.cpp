// The properties that docs/reference/route.md states of the field about a path.
#include "route/path_field.hpp"

#include <gtest/gtest.h>

#include "route/connect.hpp"
#include "support/support.hpp"

namespace vfnav::route {
namespace {

// The defaults, for κ̄ = 1.
constexpr double default_width = 10;
constexpr double default_bound = 0.9;

Path some_route(test::Random& random) {
  const Pose goal = random.pose(8);
  Path path;
  path.append(connect({}, {goal.position, unit_vector(goal.heading)},
                      {.curvature = 0.8, .sharpness = 1 / 0.75})
                  .pieces());
  return path;
}

TEST(PathField, StatesItsTrueCurvaturesWithinTheBoundInItsTube) {
  test::Random random(1);
  const PathField field(0.5, default_width, default_bound);
  for (int trial = 0; trial < 2000; ++trial) {
    const Path path = some_route(random);
    const double station = random.uniform(0, path.length());
    const PathPoint point = path.at(station);
    const double offset = (trial % 2 == 0 ? 1 : -1) * random.log_uniform(1e-3, 0.12);
    const Vec2 position = point.position + offset * left_of(point.tangent);
    std::size_t hint = 0;
    while (path.bends_from(hint + 1).front().station < station) ++hint;

    const auto sample = [&](Vec2 at) { return field.sample(path.project(at, hint)); };
    const auto turn_along = [&](Vec2 way) {
      constexpr double step = 1e-6;
      return cross(sample(position - step * way).direction,
                   sample(position + step * way).direction) /
             (2 * step);
    };
    const FieldSample here = sample(position);
    ASSERT_FALSE(here.capped) << trial;
    ASSERT_LE(std::abs(here.along), default_bound);
    ASSERT_NEAR(here.along, turn_along(here.direction), 1e-3) << trial;
    ASSERT_NEAR(here.across, turn_along(left_of(here.direction)), 1e-3) << trial;
  }
}

TEST(PathField, ReachesThePathWithinTheStatedDistance) {
  for (const double gamma : {0.2, 0.5, 0.8}) {
    const PathField field(gamma, default_width, default_bound);
    const double start = 0.5;
    const double bound =
        2 * default_width * std::pow(start / default_width, (1 - gamma) / 2) / (1 - gamma);
    constexpr double step = 1e-3;
    Vec2 position{0, start};
    for (int count = 0; count * step < bound && position.y > 0; ++count) {
      position = position + step * field.sample(Path().project(position, 0)).direction;
    }
    EXPECT_LE(position.y, 0) << gamma;
  }
}

TEST(Path, GivesThePointAheadOfAFootAndGoesStraightOnBeyondItsEnds) {
  test::Random random(2);
  for (int trial = 0; trial < 500; ++trial) {
    const Path path = some_route(random);
    const Projection foot{.station = random.uniform(0, path.length()),
                          .index = static_cast<std::size_t>(trial % 2)};
    const double lead = random.uniform(-5, 10);
    const double station = foot.station + lead;
    const LinePoint point = path.point_ahead(foot, lead);
    const PathPoint expected = path.at(station);
    ASSERT_LT(norm(point.position - expected.position), 1e-12) << trial;
    ASSERT_LT(norm(point.tangent - expected.tangent), 1e-12) << trial;
    ASSERT_EQ(point.station, station);
    ASSERT_EQ(point.curvature, station < 0 || station > path.length() ? 0 : expected.curvature);
  }
}

}  // namespace
}  // namespace vfnav::route
