// Rooms and aisles, and the steps by which a localiser corrects the pose in them.
#pragma once

#include "framework/map/lidar_scene.hpp"
#include "motion/frames.hpp"

namespace vfnav::test {

/// The way along the x axis is free from x = -1 to x = 14.
struct CorrectionCase {
  /// An even seed gives an aisle, and an odd one a room with posts.
  explicit CorrectionCase(int seed) : random(seed) {
    const bool is_aisle = seed % 2 == 0;
    half_width = is_aisle ? uniform(0.9, 1.5) : uniform(3, 6);
    scene.add_box({-2, -half_width}, {16, half_width});
    for (int post = 0; !is_aisle && post < 8; ++post) {
      const double side = post % 2 == 0 ? 1 : -1;
      scene.posts.push_back({{uniform(0, 14), side * uniform(1.5, half_width)}, uniform(0.1, 0.3)});
    }
    step = {uniform(0.02, 0.3) * unit_vector(uniform(-pi, pi)), uniform(-3, 3) * degree};
  }

  /// From the true frame to the localiser's, once that has made its step with the vehicle at
  /// `pose`.
  Pose correction_at(const Pose& pose) const {
    return motion::compose(motion::compose(pose, step), motion::inverse(pose));
  }

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  }

  std::mt19937 random;
  LidarScene scene;
  double half_width = 0;  ///< m
  Pose step;              ///< in the vehicle's frame
};

inline constexpr int corrected_scan = 8;

/// A drive at 1 m/s on a gentle curve, with exact odometry.
struct CorrectedDrive {
  explicit CorrectedDrive(int seed) : world(seed) { rig.random.seed(seed); }

  static Pose truth_at(int scan) { return {{0.1 * scan, 0}, 0.01 * scan}; }

  const map::Snapshot& look(int scan) {
    const Pose truth = truth_at(scan);
    if (scan == corrected_scan) correction = world.correction_at(truth);
    const Pose told = motion::compose(correction, truth);
    if (has_odometry) rig.odometry = truth;
    return rig.look(world.scene, truth,
                    {told.position - truth.position, told.heading - truth.heading});
  }

  /// Where the layer should have what truly is at `point`.
  Vec2 placed(Vec2 point) const { return motion::compose(correction, {point}).position; }

  CorrectionCase world;
  LidarRig rig;
  Pose correction;
  bool has_odometry = true;  ///< without it, the layer cannot know of the correction
};

}  // namespace vfnav::test
