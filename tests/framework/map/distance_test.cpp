#include <gtest/gtest.h>

#include <algorithm>

#include "body_families.hpp"
#include "map/swept_clearance.hpp"

namespace vfnav::map {
namespace {

/// In cells, from `point` to every blocked square and to the edge.
double by_brute_force(const Occupancy& map, Vec2 point) {
  double least = std::min({point.x, point.y, static_cast<double>(map.width) - point.x,
                           static_cast<double>(map.height) - point.y});
  for (std::size_t row = 0; row < map.height; ++row) {
    for (std::size_t column = 0; column < map.width; ++column) {
      if (map.at(column, row) == Cell::free) continue;
      const Vec2 low{static_cast<double>(column), static_cast<double>(row)};
      least = std::min(least, norm(point - Vec2{std::clamp(point.x, low.x, low.x + 1),
                                                std::clamp(point.y, low.y, low.y + 1)}));
    }
  }
  return std::max(least, 0.0);
}

TEST(DistanceField, AgreesWithBruteForceOnTurnedMaps) {
  test::Random random(1);
  for (int trial = 0; trial < 80; ++trial) {
    const Occupancy map = test::random_map(random, random.log_uniform(0.0005, 0.3));
    const DistanceField field(map, false);
    const Vec2 side = map.resolution * unit_vector(map.origin.heading);
    for (int probe = 0; probe < 100; ++probe) {
      const Vec2 point{random.uniform(-1, static_cast<double>(map.width) + 1),
                       random.uniform(-1, static_cast<double>(map.height) + 1)};
      const Vec2 position = map.origin.position + point.x * side + point.y * left_of(side);
      const double truth = map.resolution * by_brute_force(map, point);
      ASSERT_NEAR(field.exact(position), truth, 1e-9);
      ASSERT_LE(field.at_least(position), truth + 1e-9);
      ASSERT_GT(field.at_least(position), truth - map.resolution);
    }
  }
}

TEST(Shapes, MeasureCirclesAndConcavePolygonsInEitherDirection) {
  EXPECT_DOUBLE_EQ((Shape{{{1, 1}}, 2}).distance({4, 5}), 3);
  Shape corner{{{0, 0}, {4, 0}, {4, 1}, {1, 1}, {1, 4}, {0, 4}, {0, 0}}};
  for (int direction = 0; direction < 2; ++direction) {
    EXPECT_DOUBLE_EQ(corner.distance({3, 2.5}), 1.5);
    EXPECT_DOUBLE_EQ(corner.distance({0.25, 1}), -0.25);
    EXPECT_DOUBLE_EQ(corner.distance({7, -4}), 5);
    std::reverse(corner.corners.begin(), corner.corners.end());
  }
}

TEST(Shapes, TheTreeFindsWhatAScanDoes) {
  test::Random random(2);
  std::vector<Shape> list;
  while (list.size() < 100) {
    const Vec2 at = random.pose(30).position;
    list.push_back({{at}, random.uniform(0, 2)});
    list.push_back({{-at, random.pose(4).position - at, random.pose(4).position - at}});
  }
  const Shapes shapes(list);
  for (int probe = 0; probe < 1000; ++probe) {
    const Vec2 position = random.pose(40).position;
    double least = unlimited;
    for (const Shape& shape : list) least = std::min(least, shape.distance(position));
    ASSERT_EQ(shapes.distance(position), least);
  }
}

TEST(Regions, ADoorIsOpenOnlyToADiscThatFits) {
  test::Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const double clearance = random.uniform(0.3, 1);
    const bool fits = trial % 2 == 0;
    const double door = clearance * (fits ? 1.0001 : 0.89);
    std::vector<Shape> room{{{{0, door},
                              {0, 4},
                              {8, 4},
                              {8, -4},
                              {0, -4},
                              {0, -door},
                              {0, -4},
                              {8, -4},
                              {8, 4},
                              {0, 4}}}};  // walls with no thickness
    const Pose place = random.pose(1000);
    const auto placed = [&](Vec2 point) {
      const Vec2 forward = unit_vector(place.heading);
      return place.position + point.x * forward + point.y * left_of(forward);
    };
    for (Vec2& corner : room.front().corners) corner = placed(corner);
    const ObstacleMap obstacles(nullptr, room, clearance);
    EXPECT_EQ(obstacles.joined(placed({4, 0}), placed({-500, 3})), fits) << trial;
    EXPECT_TRUE(obstacles.joined(placed({12, 0}), placed({-500, 3})));
  }
}

TEST(SweptClearance, FindsTheLeastDistanceOnTheArcBetweenTwoPoses) {
  // A quarter of the unit circle bulges toward a post that its chord and its ends are far from.
  const ObstacleMap obstacles(nullptr, {{{1.3 * unit_vector(0.7)}, 0.1}}, 0.25);
  SweptClearance watch(obstacles);
  watch.add({{1, 0}, pi / 2});
  EXPECT_FALSE(watch.contact());
  watch.add({{0, 1}, pi});
  EXPECT_NEAR(watch.least(), 0.2, 2e-5);
  EXPECT_TRUE(watch.contact());
}

TEST(SweptClearance, CatchesAJumpThroughAThinWall) {
  const ObstacleMap obstacles(nullptr, {{test::rectangle({3.3, -5}, {3.31, 5})}}, 0.05);
  SweptClearance watch(obstacles);
  watch.add({{0, 0}, 0});
  watch.add({{10, 0}, 0});
  ASSERT_TRUE(watch.contact());
  EXPECT_NEAR(watch.contact()->x, 3.3, 0.06);
  EXPECT_EQ(watch.least(), 0);
}

}  // namespace
}  // namespace vfnav::map
