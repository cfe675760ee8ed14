// Joins the lidar's scans to the poses from which they were taken, and gives the tick the newest
// snapshot of the obstacles.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <deque>

#include "control/surroundings.hpp"
#include "map/obstacle_layer.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::control {

class Perception {
 public:
  static constexpr double scan_timeout = 0.5;  ///< s: an older scan is a fault

  explicit Perception(Surroundings surroundings);

  // For the tick's thread. These neither allocate nor lock.

  /// `now` is the vehicle's estimated state at `time`. `reckoned` is its pose before the
  /// measurement of this tick corrected it.
  void update(double time, const State& now, const Pose& reckoned);
  /// As of the last `update`.
  const map::Snapshot& snapshot() const { return *snapshot_; }
  bool awaits_first_scan() const { return surroundings_.lidar && !snapshot_->scan_time(); }
  /// s since the newest scan, or since the start if none has come, if that is too long.
  std::optional<double> stale_for() const;

  /// For one thread, which may be another. A scan from before the first `update` is dropped.
  void add_scan(const Scan& scan);

  const Surroundings& surroundings() const { return surroundings_; }
  map::ObstacleLayer& layer() { return layer_; }
  const map::ObstacleLayer& layer() const { return layer_; }

 private:
  struct Sample {
    double time = 0;  ///< s
    Pose pose{};
    Pose odometry{};  ///< the same without any of its corrections
  };

  void take_samples();
  Pose pose_at(double time, Pose Sample::*which) const;

  Surroundings surroundings_;
  map::ObstacleLayer layer_;

  const map::Snapshot* snapshot_;
  std::optional<double> began_;
  Sample present_;
  double sampled_at_ = -unlimited;

  boost::lockfree::spsc_queue<Sample> samples_;  ///< from the tick to the thread that takes scans
  std::deque<Sample> history_;                   ///< of that thread
};

}  // namespace vfnav::control
