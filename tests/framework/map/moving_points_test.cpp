// Which hits the obstacle layer finds to move.
#include <gtest/gtest.h>

#include "lidar_scene.hpp"

namespace vfnav::test {
namespace {

/// m from `position` to the nearest moving point.
double to_moving(const map::Snapshot& snapshot, Vec2 position) {
  double least = unlimited;
  for (const Vec2 point : snapshot.moving()) least = std::min(least, norm(point - position));
  return least;
}

TEST(MovingPoints, AStillSceneHasNoneWhileTheVehicleTurnsWithAPoorPose) {
  for (int trial = 0; trial < 3; ++trial) {
    LidarRig rig;
    rig.random.seed(trial);
    LidarScene scene;
    scene.add_box({-3, -3}, {8, 3});
    while (scene.posts.size() < 50) {
      const Vec2 centre{rig.uniform(-3, 8), rig.uniform(-3, 3)};
      if (std::abs(centre.y) > 0.5) scene.posts.push_back({centre, 0.075});
    }
    for (int scan = 0; scan < 30; ++scan) {
      const Pose error{{rig.uniform(-0.02, 0.02), rig.uniform(-0.02, 0.02)},
                       rig.uniform(-0.005, 0.005)};
      ASSERT_EQ(rig.look(scene, {{0.2 * scan, 0}, 0.2 * scan}, error).moving().size(), 0)
          << trial << ", " << scan;
    }
  }
}

TEST(MovingPoints, AWalkerIsFlaggedSoonAndLeavesNoTrail) {
  for (int trial = 0; trial < 32; ++trial) {
    LidarRig rig;
    rig.random.seed(trial);
    const double bearing = rig.uniform(-1, 1);
    const double speed = trial < 8 ? 0.3 : rig.uniform(0.3, 1.5);
    const Vec2 velocity = speed * unit_vector(bearing + trial * pi / 4);  // straight away too
    const Vec2 driving{trial < 16 ? 0 : rig.uniform(0, 1), 0};
    LidarScene scene{
        .posts = {{rig.uniform(4.5, 7.5) * unit_vector(bearing), rig.uniform(0.2, 0.35)}}};
    LidarScene::Post& walker = scene.posts.front();
    for (int scan = 0; scan < 15; ++scan) {
      walker.centre = walker.centre + 0.1 * velocity;
      const map::Snapshot& now = rig.look(scene, {0.1 * scan * driving});
      for (const Vec2 hit : rig.hits)
        ASSERT_TRUE(now.distance(hit) < 0.05 || to_moving(now, hit) < 0.1) << trial << ", " << scan;
      if (scan < (speed < 0.5 ? 5 : 4)) continue;
      ASSERT_LT(to_moving(now, walker.centre), walker.radius + 0.05) << trial << ", " << scan;
      ASSERT_EQ(now.distance(walker.centre), unlimited) << trial << ", " << scan;
      ASSERT_LT(now.moving().size(), 20);
    }
  }
}

TEST(MovingPoints, AWalkerThatStopsBecomesAnObstacleUntilItWalksOn) {
  LidarRig rig;
  LidarScene scene{.posts = {{{3, -1}, 0.25}}, .walls = {{{3.35, -5}, {3.35, 5}}}};
  Vec2& walker = scene.posts.front().centre;
  const auto walk = [&](int scans, double speed) -> const map::Snapshot& {
    for (int scan = 0; scan < scans; ++scan) {
      walker.y += 0.1 * speed;
      rig.look(scene, {});
    }
    return rig.layer.for_tick();
  };
  EXPECT_LT(to_moving(walk(15, 1), walker), 0.3);
  EXPECT_NEAR(rig.layer.for_tick().distance({2.5, -0.5}), 0.85, 0.03);
  EXPECT_TRUE(walk(12, 0).moving().empty());
  EXPECT_NEAR(rig.layer.for_tick().distance(walker - Vec2{0.5, 0}), 0.25, 0.03);
  const Vec2 stood = walker;
  EXPECT_LT(to_moving(walk(12, 1), walker), 0.3);
  EXPECT_NEAR(rig.layer.for_tick().distance(stood - Vec2{0.5, 0}), 0.85, 0.03);
}

TEST(MovingPoints, AreFewAndTheOtherHitsAreObstacles) {
  LidarRig rig;
  rig.ranges.resize(3000);
  rig.scan.angle_step = 2 * pi / 3000;
  rig.look({}, {});
  LidarScene scene;
  scene.add_box({-7, -7}, {7, 7});
  const map::Snapshot& now = rig.look(scene, {});
  EXPECT_EQ(now.moving().size(), 400);
  for (const Vec2 hit : rig.hits)
    ASSERT_TRUE(now.distance(hit) < 0.05 || to_moving(now, hit) < 0.1);
}

}  // namespace
}  // namespace vfnav::test
