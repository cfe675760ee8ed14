// A vehicle's true motion under held commands: their delay, the actuators, and then the engine.
#pragma once

#include <boost/circular_buffer.hpp>

#include "metrics/motion.hpp"
#include "scenario/scenario.hpp"
#include "sim/actuators.hpp"

namespace vfnav::sim {

class Dynamics {
 public:
  struct Settings {
    Response response{};
    scenario::ActuatorFaults faults{};
    Vec2 wind{};                       ///< m/s; it carries only aircraft
    double max_rate = 1000;            ///< Hz: the most commands a second that wait out the delay
    std::shared_ptr<Engine> engine{};  ///< configured, and not yet started; null for `kinematic`
  };

  /// `vehicle` must outlive this. The heading of an aircraft's `start` is over the ground.
  Dynamics(const Vehicle& vehicle, const Settings& settings, const Pose& start, double speed);

  /// The vehicle of `scenario`, which must outlive it, at its start. Throws InputError.
  static Dynamics of(const scenario::Scenario& scenario, double max_rate);

  /// Given at the present time; it takes effect after the delay. It does not allocate.
  void command(const Actuation& actuation);

  void advance_to(double time);

  metrics::Motion motion() const;
  /// m/s that the vehicle's own sensor reads.
  double measured_speed() const { return body_.wheel_speed / actuators_.wheel_scale(); }
  /// Where the actuators stand, as their own sensors would report.
  Actuation actuators() const;
  /// Where the nose points. In wind it differs from the course.
  double nose_heading() const { return body_.pose.heading; }
  /// m/s over the ground.
  Vec2 velocity() const { return body_.velocity + wind_; }
  /// m/s: the wind as far as it carries this vehicle.
  Vec2 wind() const { return wind_; }

 private:
  struct Pending {
    double due = 0;
    Actuation actuation{};
  };

  void hold_until(double time);
  void read_engine();

  double delay_;
  Vec2 wind_;
  Actuators actuators_;
  std::shared_ptr<Engine> engine_;

  double time_ = 0;
  TrueMotion body_;
  boost::circular_buffer<Pending> pending_;  ///< commands that wait out the delay
};

}  // namespace vfnav::sim
