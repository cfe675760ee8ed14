// The simulated drive and steering, from the command that is in force to what acts on the road:
//
//     speed:     dead band -> lag and rate limit -> wheel scale
//     steering:  lag and rate limit -> backlash -> gain -> bias -> understeer
#pragma once

#include <algorithm>

#include "motion/actuator.hpp"
#include "motion/copy_members.hpp"
#include "scenario/truth.hpp"
#include "vfnav/engine.hpp"

namespace vfnav::sim {

class Actuators final : public EngineStep {
 public:
  /// `speed` is the true one at the start. `wheelbase`, in m, matters only with understeer.
  Actuators(const Response& response, const scenario::ActuatorFaults& faults, double wheelbase,
            double speed)
      : response_(response),
        faults_(faults),
        understeer_factor_(faults.understeer / (gravity * wheelbase)),
        motors_{.speed = speed / faults.wheel_scale},
        target_(motors_) {
    steady = response.speed_lag == 0 && response.steering_lag == 0 &&
             response.max_acceleration == unlimited && response.max_steering_rate == unlimited;
  }

  void follow(const Actuation& command) {
    motion::copy_members(command, target_);
    if (std::abs(command.speed) < response_.dead_band) target_.speed = 0;
  }

  /// Moves the actuators on by `time` s, and `engine` with them.
  void drive(Engine& engine, double time) {
    const Actuation motors = motors_after(time);
    duration = time;
    end = on_the_road(motors);
    engine.advance(*this);
    linkage_ = linkage_at(motors.steering);
    motors_ = motors;
  }

  Actuation at(double elapsed) const override { return on_the_road(motors_after(elapsed)); }

  /// Where the motors stand, which is all that their own sensors can tell.
  const Actuation& motors() const { return motors_; }
  double wheel_scale() const { return faults_.wheel_scale; }

 private:
  Actuation motors_after(double elapsed) const {
    if (steady) return target_;
    Actuation motors = motion::actuators_after(response_, motors_, target_, elapsed);
    if (motors_.spin_rate != 0 || target_.spin_rate != 0) {
      motors.spin_rate = motion::rate_limited_lag(motors_.spin_rate, target_.spin_rate,
                                                  response_.speed_lag, unlimited, elapsed);
    }
    return motors;
  }

  /// The linkage stays where it is until the motor has crossed the play. This is exact, because the
  /// motor moves only one way within a step.
  double linkage_at(double motor) const {
    return motion::behind_play(linkage_, motor, response_.steering_backlash);
  }

  Actuation on_the_road(const Actuation& motors) const {
    Actuation road{
        .speed = faults_.wheel_scale * motors.speed,
        .steering = faults_.steering_gain * linkage_at(motors.steering) + faults_.steering_bias,
        .spin_rate = faults_.wheel_scale * motors.spin_rate};
    // The steady turn of a car with the understeer gradient K: δ = L κ + K v² κ / g.
    // With oversteer it has a pole at the critical speed, so the gain is held to 10 at the most.
    if (understeer_factor_ != 0) {
      road.steering /= std::max(0.1, 1 + understeer_factor_ * road.speed * road.speed);
    }
    return road;
  }

  Response response_;
  scenario::ActuatorFaults faults_;
  double understeer_factor_;  ///< s²/m²: K / (g L)
  Actuation motors_;
  Actuation target_;
  double linkage_ = 0;  ///< the steering beyond the play
};

}  // namespace vfnav::sim
