// The error of a simulated pose sensor: white noise, slow wander and jumps.
#pragma once

#include <random>

#include "motion/copy_members.hpp"
#include "scenario/truth.hpp"

namespace vfnav::sim {

class PoseError {
 public:
  PoseError(const scenario::PoseFaults& faults, std::int64_t seed);

  /// `pose` as it is measured at `time`, which never goes back. The heading offset is left to the
  /// caller, since it turns only the body's heading and not an aircraft's course.
  Pose measure(const Pose& pose, double time) {
    if (!exact_) return with_error(pose, time);
    Pose measured;
    motion::copy_members(pose, measured);
    return measured;
  }

  /// rad: a fresh draw of the heading's white noise.
  double heading_noise();

 private:
  Pose with_error(Pose pose, double time);
  void wander(double correlation);
  void jump();
  Vec2 point_in_disc();

  scenario::PoseFaults faults_;
  bool noisy_;
  bool wanders_;
  bool exact_;
  double time_ = 0;
  Pose wander_;
  Vec2 jump_;
  double next_jump_ = unlimited;  ///< s
  std::mt19937_64 random_;
  std::normal_distribution<double> normal_;
  std::uniform_real_distribution<double> uniform_;
};

}  // namespace vfnav::sim
