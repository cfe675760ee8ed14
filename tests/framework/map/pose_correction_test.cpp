// What the obstacle layer makes of a pose that the localiser corrects.
#include <gtest/gtest.h>

#include "correction_family.hpp"

namespace vfnav::test {
namespace {

TEST(PoseCorrection, MakesNothingMoveAndLeavesNoWallBehind) {
  for (int seed = 0; seed < 40; ++seed) {
    CorrectedDrive drive(seed);
    for (int scan = 0; scan < corrected_scan + 4; ++scan) {
      const map::Snapshot& now = drive.look(scan);
      ASSERT_EQ(now.moving().size(), 0) << seed << ", " << scan;
      // The second place is behind the lidar's field of view.
      for (const double ahead : {2.0, -0.8}) {
        const Vec2 place{0.1 * scan + ahead, 0};
        if (scan < corrected_scan || drive.world.scene.distance(place) > 1.5) continue;
        ASSERT_GT(now.distance(drive.placed(place)), drive.world.scene.distance(place) - 0.05)
            << seed << ", " << scan;
      }
    }
  }
}

TEST(PoseCorrection, IsNotFollowedIfTheVehicleHasReallyMadeTheStep) {
  for (int seed = 0; seed < 20; ++seed) {
    CorrectionCase world(seed);
    LidarRig rig;
    for (int scan = 0; scan < 8; ++scan) {
      rig.odometry = CorrectedDrive::truth_at(scan);
      const Pose truth = scan < 4 ? *rig.odometry : motion::compose(*rig.odometry, world.step);
      ASSERT_EQ(rig.look(world.scene, truth).moving().size(), 0) << seed << ", " << scan;
    }
  }
}

TEST(PoseCorrection, ThatUndoesADriftDoesNotMakeTheDriftAddUp) {
  for (int seed = 1; seed < 20; seed += 2) {
    CorrectionCase world(seed);
    LidarRig rig;
    const double drift = world.uniform(-0.25, 0.25) * degree;  // from scan to scan
    Pose odometry;
    Pose frame;
    for (int scan = 0; scan < 20; ++scan) {
      const Pose truth{{0.1 * scan, 0}};
      if (scan % 3 == 0) frame = motion::compose(truth, motion::inverse(odometry));
      const Pose told = motion::compose(frame, odometry);
      rig.odometry = odometry;
      const Pose error{told.position - truth.position, told.heading};
      ASSERT_EQ(rig.look(world.scene, truth, error).moving().size(), 0) << seed << ", " << scan;
      odometry = motion::compose(odometry, {{0.1, 0}, drift});
    }
  }
}

/// For each scan, whether a walker is found to move. It comes into view up to 0.5 s before the
/// correction, or just after it.
std::vector<bool> walker_findings(int seed, bool is_corrected) {
  CorrectedDrive drive(seed);
  CorrectionCase& world = drive.world;
  if (!is_corrected) world.step = {};
  const Vec2 velocity = world.uniform(0.3, 1.5) * unit_vector(world.uniform(-pi, pi));
  const Vec2 middle{world.uniform(4, 7), 0};
  const int first_scan = corrected_scan - 5 + seed % 7;
  std::vector<bool> found;
  for (int scan = first_scan; scan < first_scan + 8; ++scan) {
    const Vec2 walker = middle + 0.1 * (scan - first_scan - 4) * velocity;
    world.scene.posts.push_back({walker, 0.25});
    const std::span<const Vec2> moving = drive.look(scan).moving();
    world.scene.posts.pop_back();
    found.push_back(std::ranges::any_of(
        moving, [&](Vec2 point) { return norm(point - drive.placed(walker)) < 0.3; }));
  }
  return found;
}

TEST(PoseCorrection, DoesNotHideAWalker) {
  for (int seed = 0; seed < 28; ++seed) {
    const std::vector<bool> usual = walker_findings(seed, false);
    EXPECT_TRUE(usual.back()) << seed;
    EXPECT_EQ(walker_findings(seed, true), usual) << seed;
  }
}

}  // namespace
}  // namespace vfnav::test
