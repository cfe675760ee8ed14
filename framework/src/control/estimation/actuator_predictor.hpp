// Where the commands already sent have taken the actuators, and will take them. As in Smith's
// predictor, the model runs without the delay and its past stands for the present, so a tick costs
// the same however many commands are still on their way.
#pragma once

#include <boost/circular_buffer.hpp>

#include "vfnav/vehicle.hpp"

namespace vfnav::control {

class ActuatorPredictor {
 public:
  struct Sample {
    double time = 0;
    Actuation actuators{};
    Actuation integral{};  ///< of `actuators`, over time
  };

  /// `period` is the tick's, in s. Only this allocates.
  ActuatorPredictor(const Response& response, double period);

  /// The actuators have stood at `steady` for long.
  void start(double time, const Actuation& steady);
  void command(const Actuation& actuation) { target_ = actuation; }
  /// To a later time.
  void advance_to(double time);

  const Sample& present() const { return present_; }
  /// When a command given now takes effect.
  const Sample& after_delay() const { return samples_.back(); }

 private:
  void push(const Sample& sample);

  Response response_;
  Actuation target_;
  Sample present_;
  boost::circular_buffer<Sample> samples_;  ///< from just before the present to the delay's end
};

/// The mean between two samples at different times.
inline Actuation mean_between(const ActuatorPredictor::Sample& from,
                              const ActuatorPredictor::Sample& to) {
  const double duration = to.time - from.time;
  return {(to.integral.speed - from.integral.speed) / duration,
          (to.integral.steering - from.integral.steering) / duration};
}

}  // namespace vfnav::control
