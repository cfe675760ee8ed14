// Where the commands already sent have taken the actuators, and will take them. As in Smith's
// predictor, the model runs without the delay and its past stands for the present, so a tick costs
// the same however many commands are still on their way.
#pragma once

#include <boost/circular_buffer.hpp>

#include "control/estimation/steering_curve.hpp"
#include "motion/actuator.hpp"

namespace vfnav::control {

class ActuatorPredictor {
 public:
  /// What the actuators do to the vehicle, if it needs no calibration.
  struct Channels {
    double speed = 0;      ///< m/s
    double curvature = 0;  ///< 1/m
    double spin_rate = 0;  ///< rad/s
  };

  struct Sample {
    double time = 0;
    Channels value{};
    Channels integral{};  ///< of `value`, over time
  };

  /// `period` is the tick's, in s. `curve` must outlive this. Only this allocates.
  ActuatorPredictor(const Response& response, double period, const SteeringCurve& curve);

  /// The vehicle has driven straight at `speed` for long.
  void start(double time, double speed);
  /// To a later time. `target` was commanded at the time before. It calls the vehicle plugin.
  void advance_to(double time, const Actuation& target);

  const Sample& present() const { return present_; }
  /// When a command given now takes effect.
  const Sample& after_delay() const { return delayed_; }

 private:
  void run_model(double duration, const Actuation& target);

  Response response_;
  const SteeringCurve* curve_;
  motion::RateLimitedLag speed_;
  motion::RateLimitedLag steering_;
  motion::RateLimitedLag spin_;
  double servo_ = 0;   ///< the steering before its play, after the delay
  double wheels_ = 0;  ///< the steering behind its play, likewise
  Sample present_;
  Sample delayed_;
  boost::circular_buffer<Sample> samples_;  ///< from just before the present to the delay's end
};

}  // namespace vfnav::control
