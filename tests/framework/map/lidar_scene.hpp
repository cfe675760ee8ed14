// Posts and walls, and a lidar that looks at them. It shares no geometry with the code under test.
#pragma once

#include <random>
#include <vector>

#include "map/obstacle_layer.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::test {

struct LidarScene {
  struct Post {
    Vec2 centre{};
    double radius = 0;
  };
  struct Wall {
    Vec2 from{};
    Vec2 to{};
  };

  std::vector<Post> posts{};
  std::vector<Wall> walls{};

  void add_box(Vec2 low, Vec2 high) {
    walls.insert(walls.end(), {{low, {high.x, low.y}},
                               {{high.x, low.y}, high},
                               {high, {low.x, high.y}},
                               {{low.x, high.y}, low}});
  }

  /// m along a ray to the first thing that it meets.
  double cast(Vec2 origin, double angle) const {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    double range = unlimited;
    for (const Post& post : posts) {
      const double x = post.centre.x - origin.x;
      const double y = post.centre.y - origin.y;
      const double aside = c * y - s * x;
      if (aside > post.radius || aside < -post.radius) continue;
      const double along = c * x + s * y - std::sqrt(post.radius * post.radius - aside * aside);
      if (along > 0 && along < range) range = along;
    }
    for (const auto& [from, to] : walls) {
      const double from_aside = c * (from.y - origin.y) - s * (from.x - origin.x);
      const double to_aside = c * (to.y - origin.y) - s * (to.x - origin.x);
      if ((from_aside > 0) == (to_aside > 0)) continue;
      const Vec2 met = from + from_aside / (from_aside - to_aside) * (to - from) - origin;
      const double along = c * met.x + s * met.y;
      if (along > 0 && along < range) range = along;
    }
    return range;
  }

  double distance(Vec2 position) const {
    double least = unlimited;
    for (const Post& post : posts)
      least = std::min(least, norm(position - post.centre) - post.radius);
    for (const auto& [from, to] : walls) {
      const double share = dot(position - from, to - from) / dot(to - from, to - from);
      least = std::min(least, norm(from + std::clamp(share, 0.0, 1.0) * (to - from) - position));
    }
    return least;
  }
};

/// 0.508 m by 0.430 m, as in the BARN benchmark.
inline map::Body small_robot() {
  return {0.333, {{0.254, 0.215}, {-0.254, 0.215}, {-0.254, -0.215}, {0.254, -0.215}}};
}

/// A layer and the lidar that feeds it, at 10 Hz.
struct LidarRig {
  explicit LidarRig(map::Body body = small_robot(),
                    std::shared_ptr<const map::ObstacleMap> mapped = nullptr)
      : layer({.body = std::move(body), .mapped = std::move(mapped), .has_lidar = true}) {}

  /// The layer is told that the pose is `error` away from the true one.
  const map::Snapshot& look(const LidarScene& scene, const Pose& pose, const Pose& error = {}) {
    const Vec2 forward = unit_vector(pose.heading);
    origin =
        pose.position + scan.mount.position.x * forward + scan.mount.position.y * left_of(forward);
    hits.clear();
    double angle = pose.heading + scan.mount.heading + scan.first_angle;
    for (float& range : ranges) {
      range = static_cast<float>(scene.cast(origin, angle) + noise * normal(random));
      if (range < scan.max_range) hits.push_back(origin + range * unit_vector(angle));
      angle += scan.angle_step;
    }
    return send({pose.position + error.position, pose.heading + error.heading});
  }

  /// Gives `ranges` as they are.
  const map::Snapshot& send(const Pose& pose = {}) {
    scan.time += 0.1;
    scan.ranges = ranges;
    layer.add_scan(scan, pose, odometry);
    return layer.for_tick();
  }

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  }

  map::ObstacleLayer layer;
  Scan scan{.first_angle = -135 * degree,
            .angle_step = 270 * degree / 719,
            .min_range = 0.05,
            .max_range = 10};
  std::vector<float> ranges = std::vector<float>(720);
  std::optional<Pose> odometry;  ///< given with the next scan
  double noise = 0.01;           ///< m
  std::mt19937 random{17};
  std::normal_distribution<double> normal;

  // Of the last `look`.
  Vec2 origin;
  std::vector<Vec2> hits;
};

}  // namespace vfnav::test
