#include "control/estimation/actuator_predictor.hpp"

#include "motion/actuator.hpp"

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

ActuatorPredictor::ActuatorPredictor(const Response& response, double period)
    : response_(response), samples_(static_cast<std::size_t>(2 * response.delay / period) + 4) {}

void ActuatorPredictor::start(double time, const Actuation& steady) {
  present_ = {.time = time, .actuators = steady};
  samples_.clear();
  push(present_);
  push({time + response_.delay, steady, integrated({}, steady, response_.delay)});
}

void ActuatorPredictor::advance_to(double time) {
  const Sample last = after_delay();
  const double duration = time + response_.delay - last.time;
  const auto after = [&](double elapsed) {
    return motion::actuators_after(response_, last.actuators, target_, elapsed);
  };
  push({last.time + duration, after(duration),
        integrated(last.integral, after(duration / 2), duration)});

  while (samples_.size() > 2 && samples_[1].time <= time) samples_.pop_front();
  const Sample& before = samples_[0];
  const Sample& later = samples_[1];
  const double span = later.time - before.time;
  const double share = span > 0 ? (time - before.time) / span : 1;
  present_ = {time, blend(before.actuators, later.actuators, share),
              blend(before.integral, later.integral, share)};
}

void ActuatorPredictor::push(const Sample& sample) {
  // In a burst of ticks beyond the rate, the newest sample replaces the one before it.
  if (samples_.full()) samples_.pop_back();
  samples_.push_back(sample);
}

}  // namespace vfnav::control
