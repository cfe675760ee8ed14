// A vehicle's motion under held commands, through its actuators' delay, lag and rate limits.
#pragma once

#include <boost/circular_buffer.hpp>

#include "metrics/motion.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::sim {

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
  /// m/s: the wind as far as it carries this vehicle.
  Vec2 wind() const { return settings_.wind; }

 private:
  struct Pending {
    double due = 0;
    Actuation actuation{};
  };

  void hold_until(double time);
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
  boost::circular_buffer<Pending> pending_;  ///< commands that wait out the delay
};

}  // namespace vfnav::sim
