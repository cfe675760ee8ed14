// Where the commands already sent have taken the actuators, and will take them. As in Smith's
// predictor, the model runs without the delay and its past stands for the present, so a tick costs
// the same however many commands are still on their way.
#pragma once

#include <vector>

#include "vfnav/vehicle.hpp"

namespace vfnav::control {

class ActuatorModel {
 public:
  struct Sample {
    double time = 0;
    Actuation actuators{};
    Actuation integral{};  ///< of `actuators`, over time
  };

  /// `rate` is the tick's, in Hz. Only this allocates.
  ActuatorModel(const Response& response, double rate);

  /// The actuators have stood at `steady` for long.
  void start(double time, const Actuation& steady);
  void command(const Actuation& actuation) { target_ = actuation; }
  /// To a later time.
  void advance_to(double time);

  const Sample& present() const { return present_; }
  /// When a command given now takes effect.
  const Sample& after_delay() const { return at(count_ - 1); }

 private:
  const Sample& at(std::size_t index) const { return ring_[(oldest_ + index) % ring_.size()]; }
  void push(const Sample& sample);
  void drop_oldest();

  Response response_;
  Actuation target_;
  Sample present_;
  std::vector<Sample> ring_;
  std::size_t oldest_ = 0;
  std::size_t count_ = 0;
};

/// The mean between two samples at different times.
inline Actuation mean_between(const ActuatorModel::Sample& from, const ActuatorModel::Sample& to) {
  const double duration = to.time - from.time;
  return {(to.integral.speed - from.integral.speed) / duration,
          (to.integral.steering - from.integral.steering) / duration};
}

}  // namespace vfnav::control
