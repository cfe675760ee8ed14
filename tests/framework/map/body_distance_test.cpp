// The distance from a footprint to obstacles, against Boost.Geometry.
#include <gtest/gtest.h>

#include "body_families.hpp"
#include "map/swept_clearance.hpp"
#include "motion/arc.hpp"
#include "motion/frames.hpp"
#include "peer_geometry.hpp"
#include "support/allocations.hpp"

namespace vfnav::map {
namespace {

using test::peer_distance;

std::vector<Shape> random_shapes(test::Random& random, int count) {
  std::vector<Shape> shapes;
  for (int index = 0; index < count; ++index) {
    const Vec2 centre = random.pose(12).position;
    const double size = random.log_uniform(0.02, 8);
    shapes.push_back(index % 4 == 3 ? Shape{{centre}, size / 2}
                                    : Shape{test::random_polygon(random, centre, size)});
  }
  return shapes;
}

/// Each blocked cell as a square, and four slabs for what lies beyond the edge.
std::vector<Shape> as_shapes(const Occupancy& map) {
  const Vec2 size{static_cast<double>(map.width), static_cast<double>(map.height)};
  std::vector<Shape> shapes{{test::rectangle({-99, -99}, {0, 199})},
                            {test::rectangle({-99, -99}, {199, 0})},
                            {test::rectangle({size.x, -99}, {199, 199})},
                            {test::rectangle({-99, size.y}, {199, 199})}};
  for (std::size_t row = 0; row < map.height; ++row) {
    for (std::size_t column = 0; column < map.width; ++column) {
      const Vec2 low{static_cast<double>(column), static_cast<double>(row)};
      if (map.at(column, row) != Cell::free)
        shapes.push_back({test::rectangle(low, low + Vec2{1, 1})});
    }
  }
  for (Shape& shape : shapes) {
    for (Vec2& corner : shape.corners) {
      corner = motion::compose(map.origin, {map.resolution * corner}).position;
    }
  }
  return shapes;
}

/// Counts the queries that touch and those that are clear, so that a family cannot lack either.
struct Agreement {
  int touching = 0;
  int clear = 0;

  void check(const Obstacles& obstacles, const Pose& pose, const std::vector<Vec2>& footprint,
             double truth, double enough, double tolerance = 1e-9) {
    ++(truth > 0 ? clear : touching);
    const std::size_t allocations = test::allocations();
    const double exact = obstacles.body_distance(pose, footprint, unlimited);
    const double quick = obstacles.body_distance(pose, footprint, enough);
    ASSERT_EQ(test::allocations(), allocations);
    ASSERT_NEAR(exact, truth, tolerance);
    ASSERT_LE(quick, truth + tolerance);
    ASSERT_GE(quick, std::min(truth, enough) - tolerance);
    ASSERT_EQ(obstacles.body_distance(pose, footprint, 0) > 0, exact > 0);
  }
};

TEST(BodyDistance, AgreesWithBoostAmongPolygonsAndCircles) {
  test::Random random(11);
  Agreement agreement;
  for (int trial = 0; trial < 80; ++trial) {
    const std::vector<Shape> shapes = random_shapes(random, 1 + trial % 12);
    const ObstacleMap obstacles(nullptr, shapes, 1);
    for (int probe = 0; probe < 30; ++probe) {
      const auto footprint =
          test::random_polygon(random, random.pose(1).position, random.log_uniform(0.1, 8));
      const Pose pose = random.pose(12);
      ASSERT_NO_FATAL_FAILURE(agreement.check(obstacles, pose, footprint,
                                              peer_distance(footprint, pose, shapes),
                                              random.log_uniform(0.01, 5)));
    }
  }
  EXPECT_GT(std::min(agreement.touching, agreement.clear), 300);
}

TEST(BodyDistance, AgreesWithBoostOnTheCellsOfTurnedMaps) {
  test::Random random(12);
  Agreement agreement;
  for (int trial = 0; trial < 70; ++trial) {
    const Occupancy map = test::random_map(random, random.log_uniform(0.0005, 0.05));
    const std::vector<Shape> squares = as_shapes(map);
    const ObstacleMap obstacles(std::make_shared<DistanceField>(map, false), {}, 1);
    for (int probe = 0; probe < 30; ++probe) {
      const auto footprint =
          test::random_polygon(random, {}, map.resolution * random.log_uniform(0.2, 10));
      const Vec2 cell{random.uniform(-1, static_cast<double>(map.width) + 1),
                      random.uniform(-1, static_cast<double>(map.height) + 1)};
      const double heading = probe < 8 ? probe * pi / 2 : random.uniform(-pi, pi);
      const Pose pose = motion::compose(map.origin, {map.resolution * cell, heading});
      ASSERT_NO_FATAL_FAILURE(agreement.check(obstacles, pose, footprint,
                                              peer_distance(footprint, pose, squares),
                                              map.resolution * random.log_uniform(0.1, 10)));
    }
  }
  EXPECT_GT(std::min(agreement.touching, agreement.clear), 500);
}

TEST(BodyDistance, KeepsItsPrecisionFarFromTheOrigin) {
  test::Random random(13);
  const Vec2 far{8.7e9, -4.4e9};
  Agreement agreement;
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<Shape> near_shapes = random_shapes(random, 6);
    std::vector<Shape> far_shapes = near_shapes;
    for (Shape& shape : far_shapes) {
      for (Vec2& corner : shape.corners) corner = corner + far;
    }
    const auto footprint = test::random_polygon(random, {}, 4);
    const Pose pose = random.pose(12);
    // A double resolves 2 µm there.
    ASSERT_NO_FATAL_FAILURE(
        agreement.check(ObstacleMap(nullptr, far_shapes, 1), {pose.position + far, pose.heading},
                        footprint, peer_distance(footprint, pose, near_shapes), 0.5, 4e-6));
  }
  EXPECT_GT(std::min(agreement.touching, agreement.clear), 50);
}

TEST(BodyDistance, SeesWhatLiesWhollyInsideAndWhatLiesInANotch) {
  const std::vector<Vec2> fork{{0, -2}, {4, -2}, {4, -1}, {1, -1}, {1, 1}, {4, 1}, {4, 2}, {0, 2}};
  const auto distance_to = [&](Vec2 low, Vec2 high) {
    return ObstacleMap(nullptr, {{test::rectangle(low, high)}}, 1).body_distance({}, fork, 9);
  };
  EXPECT_EQ(distance_to({0.2, 0}, {0.4, 0.2}), 0);
  EXPECT_EQ(distance_to({-9, -9}, {9, 9}), 0);
  EXPECT_EQ(distance_to({2, -0.5}, {3, 0.75}), 0.25);
  EXPECT_EQ(distance_to({2, -0.5}, {3, 1}), 0);
}

TEST(SweptFootprint, AgreesWithBoostForwardInReverseAndTurningInPlace) {
  constexpr int samples = 60;
  test::Random random(14);
  int only_between = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const auto footprint = test::random_polygon(random, random.pose(0.5).position, 1.5);
    const double radius = norm(std::ranges::max(footprint, {}, norm));
    const double length = trial % 3 == 0 ? 0 : random.uniform(-4, 4);
    const double turn = trial % 3 == 1 ? 0 : random.uniform(-3, 3);
    const Pose start = random.pose(20);
    const Vec2 beside =
        motion::along_arc(start, length / 2, turn / 2).position + random.pose(1.5).position;
    const std::vector<Shape> shapes{{test::random_polygon(random, beside, 0.3)}};
    std::vector<double> gaps;
    for (int sample = 0; sample <= samples; ++sample) {
      const Pose pose =
          motion::along_arc(start, length * sample / samples, turn * sample / samples);
      gaps.push_back(peer_distance(footprint, pose, shapes));
    }
    const double sampled = std::ranges::min(gaps);
    if (sampled < std::min(gaps.front(), gaps.back()) - 0.05) ++only_between;

    const ObstacleMap obstacles(nullptr, shapes, radius, footprint);
    SweptClearance sweep(obstacles);
    sweep.add(start);
    sweep.add(motion::along_arc(start, length, turn));
    const double half_step = (std::abs(length) + radius * std::abs(turn)) / samples / 2;
    ASSERT_LE(sweep.least(), sampled + 2e-5) << trial;
    ASSERT_GE(sweep.least(), sampled - half_step) << trial;
    if (sampled == 0) {
      ASSERT_TRUE(sweep.contact()) << trial;
    }
    if (sweep.contact()) {
      ASSERT_LT(peer_distance(footprint, {*sweep.contact(), sweep.contact_heading()}, shapes),
                1e-9);
    }
  }
  EXPECT_GT(only_between, 25);
}

}  // namespace
}  // namespace vfnav::map
