// What the control thread shows to the threads of the lidar, the map and the goals.
#pragma once

#include <atomic>
#include <limits>

#include "hardware/fixed_text.hpp"
#include "metrics/motion.hpp"
#include "motion/arc.hpp"

namespace vfnav::hardware {

/// A number that may be missing, for any thread.
class SharedNumber {
 public:
  void set(std::optional<double> value) { value_ = value.value_or(missing); }
  std::optional<double> get() const {
    const double value = value_;
    return std::isnan(value) ? std::nullopt : std::optional(value);
  }

 private:
  static constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  std::atomic<double> value_ = missing;
};

/// A reader may get some numbers of one wake-up and some of the next, which differ very little.
class SharedMotion {
 public:
  void set(double time, const metrics::Motion& motion) {
    time_ = time;
    x_ = motion.pose.position.x;
    y_ = motion.pose.position.y;
    heading_ = motion.pose.heading;
    speed_ = motion.ground_speed;
    yaw_rate_ = motion.yaw_rate;
  }

  Pose pose() const { return {{x_, y_}, heading_}; }
  /// For a `time` near the present.
  Pose pose_at(double time) const {
    const double duration = time - time_;
    return motion::along_arc(pose(), speed_ * duration, yaw_rate_ * duration);
  }

 private:
  std::atomic<double> time_ = 0;
  std::atomic<double> x_ = 0;
  std::atomic<double> y_ = 0;
  std::atomic<double> heading_ = 0;
  std::atomic<double> speed_ = 0;
  std::atomic<double> yaw_rate_ = 0;
};

/// Times are in s on the monotonic clock.
struct LoopView {
  struct Placement {
    Label fixed_frame{};  ///< as in Fix
    Label body_frame{};
    Pose anchor{};  ///< where the fixed frame lies in the scenario's
    Vec2 home{};    ///< where the run begins
  };
  static constexpr int no_plan = -1;

  Placement placement{};  ///< constant once `is_placed`
  std::atomic<bool> is_placed = false;

  SharedMotion motion{};
  SharedNumber stamp_offset{};           ///< from the poses' stamps to their times
  SharedNumber epoch{};                  ///< t = 0 of the controller and of the records
  std::atomic<bool> is_driving = false;  ///< the run is armed, and the controller ticks
  /// The number of the goal whose plan is being followed. The scenario's own mission has 0.
  std::atomic<int> planned_goal = no_plan;
  std::atomic<double> planned_at = 0;  ///< s since the epoch
};

}  // namespace vfnav::hardware
