#include "control/actuator_model.hpp"

#include <algorithm>
#include <cmath>

#include "sim/dynamics.hpp"

namespace vfnav::control {
namespace {

Actuation blend(const Actuation& from, const Actuation& to, double share) {
  return {from.speed + share * (to.speed - from.speed),
          from.steering + share * (to.steering - from.steering)};
}

Actuation integrated(const Actuation& integral, const Actuation& mean, double duration) {
  return {integral.speed + duration * mean.speed, integral.steering + duration * mean.steering};
}

}  // namespace

ActuatorModel::ActuatorModel(const Response& response, double rate)
    : response_(response), ring_(static_cast<std::size_t>(2 * response.delay * rate) + 4) {}

void ActuatorModel::start(double time, const Actuation& steady) {
  present_ = {.time = time, .actuators = steady};
  count_ = 0;
  push(present_);
  push({time + response_.delay, steady, integrated({}, steady, response_.delay)});
}

void ActuatorModel::advance_to(double time) {
  const Sample last = after_delay();
  const double duration = time + response_.delay - last.time;
  const auto after = [&](double elapsed) -> Actuation {
    return {sim::approach(last.actuators.speed, target_.speed, response_.speed_lag,
                          response_.max_acceleration, elapsed),
            sim::approach(last.actuators.steering, target_.steering, response_.steering_lag,
                          response_.max_steering_rate, elapsed)};
  };
  push({last.time + duration, after(duration),
        integrated(last.integral, after(duration / 2), duration)});

  while (count_ > 2 && at(1).time <= time) drop_oldest();
  const Sample& before = at(0);
  const Sample& later = at(1);
  const double span = later.time - before.time;
  const double share = span > 0 ? (time - before.time) / span : 1;
  present_ = {time, blend(before.actuators, later.actuators, share),
              blend(before.integral, later.integral, share)};
}

void ActuatorModel::push(const Sample& sample) {
  // In a burst of ticks beyond the rate, the newest sample replaces the one before it.
  count_ = std::min(count_ + 1, ring_.size());
  ring_[(oldest_ + count_ - 1) % ring_.size()] = sample;
}

void ActuatorModel::drop_oldest() {
  oldest_ = (oldest_ + 1) % ring_.size();
  --count_;
}

}  // namespace vfnav::control
