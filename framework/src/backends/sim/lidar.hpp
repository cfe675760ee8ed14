// A simulated planar lidar: exact rays from the true pose, with white noise on each range.
#pragma once

#include <random>

#include "map/distance_field.hpp"
#include "scenario/scenario.hpp"
#include "vfnav/perception.hpp"

namespace vfnav::sim {

/// All the beams of a scan are measured at one instant. They see whatever the vehicle can collide
/// with, so also a map's edge, and its unknown cells if those are blocked.
class Lidar {
 public:
  /// `scenario` has a lidar, and must outlive this.
  explicit Lidar(const scenario::Scenario& scenario);
  Lidar(const Lidar&) = delete;
  Lidar& operator=(const Lidar&) = delete;
  ~Lidar() = default;

  /// Whether the next scan's time has come, and the lidar has not failed.
  bool is_due(double time) const;

  /// `vehicle` is the true pose at `time`. The result is valid until the next call.
  const Scan& scan(const Pose& vehicle, double time);

  /// Null before the first.
  const Scan* newest() const { return scan_.ranges.empty() ? nullptr : &scan_; }

 private:
  void cast_at_map(const map::DistanceField& map, std::size_t first, std::size_t end, double clear);
  void cast_at(std::span<const Vec2> corners, double radius, Vec2 shift);
  void cast_at_circle(Vec2 centre, double radius);
  void cast_at_side(Vec2 from, Vec2 to);
  template <class Cast>
  void for_beams_between(double first_angle, double width, const Cast& cast);

  const scenario::Scenario* scenario_;
  Scan scan_;
  double next_time_ = 0;          ///< s
  Vec2 origin_;                   ///< of the beams of the scan under way
  Vec2 forward_;                  ///< the lidar's x axis then
  std::vector<Vec2> directions_;  ///< of each beam, in the lidar's frame
  std::vector<double> exact_;     ///< m; the lidar's range where a beam has met nothing
  std::vector<float> measured_;
  std::mt19937_64 random_;
  std::normal_distribution<double> normal_;
};

}  // namespace vfnav::sim
