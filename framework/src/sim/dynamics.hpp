// A vehicle's motion under held commands, through its actuators' delay, lag and rate limits.
#pragma once

#include <vector>

#include "metrics/motion.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::sim {

/// Where an actuator stands `time` after it was at `value`, heading for `target`. It solves
/// x' = clamp((target - x) / lag, ±max_rate) exactly.
double approach(double value, double target, double lag, double max_rate, double time);

class Dynamics {
 public:
  struct Settings {
    Response response{};
    double steering_bias = 0;
    Vec2 wind{};             ///< m/s; it carries only aircraft
    double max_rate = 1000;  ///< Hz: the most commands a second that must wait out the delay
  };

  /// `vehicle` must outlive this. The heading of `start` is over the ground.
  Dynamics(const Vehicle& vehicle, const Settings& settings, const Pose& start, double speed);

  /// Given at the present time; it takes effect after the delay. It does not allocate.
  void command(const Actuation& actuation);

  /// A held command on an ideal vehicle is integrated exactly, as an arc.
  void advance_to(double time);

  metrics::Motion motion() const;
  /// Where the actuators stand, without the bias, as their own sensors would report.
  const Actuation& actuators() const { return actuators_; }
  /// Where the nose points. In wind it differs from the course.
  double nose_heading() const { return pose_.heading; }

 private:
  struct Pending {
    double due = 0;
    Actuation actuation{};
  };

  void hold_until(double time);
  Actuation actuators_after(double time) const;
  double yaw_rate(Actuation actuators) const;
  void travel(double speed, double yaw_rate, double time);

  const Vehicle* vehicle_;
  Settings settings_;
  bool instant_;  ///< the actuators follow at once, after the delay

  double time_ = 0;
  Pose pose_;
  Vec2 nose_;  ///< the heading as a unit vector
  unsigned arcs_ = 0;
  double yaw_rate_ = 0;
  Actuation actuators_;
  Actuation target_;
  std::vector<Pending> pending_;  ///< a ring
  std::size_t oldest_ = 0;
  std::size_t waiting_ = 0;
};

}  // namespace vfnav::sim
