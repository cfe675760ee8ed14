#include "route/connect.hpp"

#include <gtest/gtest.h>

#include "motion/dubins.hpp"
#include "route/path.hpp"
#include "support/support.hpp"

namespace vfnav::route {
namespace {

PathPoint point_at(const Pose& pose, double curvature = 0) {
  return {pose.position, unit_vector(pose.heading), curvature};
}

Path path_along(const PathPoint& from, const Connection& way) {
  Path path(from);
  path.append(way.pieces());
  return path;
}

TEST(Clothoid, MatchesTheFresnelIntegrals) {
  // C(1) and S(1), from Abramowitz and Stegun's table 7.7.
  const PathPoint end = advance({}, pi, 1);
  EXPECT_NEAR(end.position.x, 0.7798934, 1e-7);
  EXPECT_NEAR(end.position.y, 0.4382591, 1e-7);
  EXPECT_NEAR(norm(end.tangent - Vec2{0, 1}), 0, 1e-13);
}

TEST(Connect, EndsExactlyOnAnyPoseAndCurvatureWithinItsSettings) {
  test::Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    SCOPED_TRACE(trial);
    const double radius = random.log_uniform(0.5, 500);
    const PlanSettings settings{.curvature = 0.8 / radius,
                                .sharpness = random.log_uniform(0.05, 20) / (radius * radius),
                                .final_straight = trial % 5 == 0 ? radius : 0};
    const Pose start = random.pose(100);
    Pose goal = random.pose(radius * random.log_uniform(1e-6, 100));
    goal.position = goal.position + start.position;
    if (trial % 3 == 0) goal.heading = start.heading + goal.heading * random.log_uniform(1e-9, 1);
    const PathPoint from = point_at(start, trial % 2 == 0 ? 0 : random.uniform(-1, 1) / radius);
    const PathPoint to = point_at(goal, trial % 4 < 3 ? 0 : random.uniform(-1, 1) / radius);

    const Connection way = connect(from, to, settings);
    const PathPoint end = path_along(from, way).end();
    ASSERT_LT(norm(end.position - to.position), 1e-8 * (radius + way.length()));
    ASSERT_LT(norm(end.tangent - to.tangent), 1e-9);
    ASSERT_EQ(end.curvature, to.curvature);
    ASSERT_GT(way.length(), motion::dubins_length(start, goal, radius) - 1e-6 * radius);

    double curvature = from.curvature;
    for (const Piece& piece : way.pieces()) {
      ASSERT_LE(std::abs(piece.end_curvature - curvature),
                settings.sharpness * piece.length * (1 + 1e-9));
      curvature = piece.end_curvature;
      if (&piece != &way.pieces().back()) {
        ASSERT_LE(std::abs(curvature), settings.curvature);
      }
    }
  }
}

TEST(Connect, TendsToTheDubinsPathAsSharpnessGrows) {
  test::Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    const Pose start = random.pose(3);
    const Pose goal = random.pose(3);
    EXPECT_NEAR(connect(point_at(start), point_at(goal), {.sharpness = 1e6}).length(),
                motion::dubins_length(start, goal, 1), 1e-3)
        << trial;
  }
}

TEST(Connect, TakesASmallSidestepWithoutALoop) {
  for (const double ahead : {0.01, 0.3, 1.0, 5.0}) {
    // The quickest sidestep over a distance d, at a sharpness of 1, is d³ / 32.
    const double aside = std::min(0.3, ahead * ahead * ahead / 40);
    EXPECT_LT(connect({}, {{ahead, aside}}, {}).length(), 1.01 * ahead) << ahead;
  }
}

TEST(Connect, EndsInTheFinalStraight) {
  const Connection way = connect({}, point_at({{3, 4}, 2}), {.final_straight = 2.5});
  const Path path = path_along({}, way);
  EXPECT_NEAR(norm(path.at(path.length() - 2.5).tangent - unit_vector(2)), 0, 1e-9);
  EXPECT_NEAR(path.at(path.length() - 1).curvature, 0, 1e-12);
}

TEST(Path, FindsTheFootOfAPointBesideItAndKeepsItsPlaceAtACrossing) {
  Path eight;
  eight.append(std::vector<Piece>{{3, 0}, {1, 1}, {4, 1}, {1, 0}, {6, 0}, {1, -1}, {4, -1}});
  std::size_t hint = 0;
  for (int step = -20; step < 440; ++step) {
    const double station = 0.05 * step;
    const PathPoint point = eight.at(station);
    const double offset = 0.4 * std::sin(station);
    const Projection foot = eight.project(point.position + offset * left_of(point.tangent), hint);
    EXPECT_NEAR(foot.station, station, 1e-9);
    EXPECT_NEAR(foot.offset, offset, 1e-9);
    hint = foot.index;
  }
}

}  // namespace
}  // namespace vfnav::route
