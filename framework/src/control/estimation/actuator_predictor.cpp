#include "control/estimation/actuator_predictor.hpp"

#include "motion/copy_members.hpp"

namespace vfnav::control {
namespace {

using Channels = ActuatorPredictor::Channels;

Channels blend(const Channels& from, const Channels& to, double share) {
  return {from.speed + share * (to.speed - from.speed),
          from.curvature + share * (to.curvature - from.curvature),
          from.spin_rate + share * (to.spin_rate - from.spin_rate)};
}

Channels integrated(const Channels& integral, const Channels& mean, double duration) {
  return {integral.speed + duration * mean.speed, integral.curvature + duration * mean.curvature,
          integral.spin_rate + duration * mean.spin_rate};
}

}  // namespace

ActuatorPredictor::ActuatorPredictor(const Response& response, double period,
                                     const SteeringCurve& curve)
    : response_(response),
      curve_(&curve),
      speed_(response.speed_lag, response.max_acceleration),
      steering_(response.steering_lag, response.max_steering_rate),
      spin_(response.speed_lag, unlimited),
      samples_(static_cast<std::size_t>(2 * response.delay / period) + 4) {}

void ActuatorPredictor::start(double time, double speed) {
  const Channels steady{.speed = speed};
  present_ = {.time = time, .value = steady};
  delayed_ = {time + response_.delay, steady, integrated({}, steady, response_.delay)};
  samples_.clear();
  samples_.push_back(present_);
  samples_.push_back(delayed_);
}

void ActuatorPredictor::advance_to(double time, const Actuation& target) {
  // In a burst of ticks beyond the rate, the newest sample replaces the one before it.
  if (!samples_.full()) samples_.push_back(delayed_);
  run_model(time + response_.delay - delayed_.time, target);
  Sample& newest = samples_.back();
  newest.time = delayed_.time;
  motion::copy_members(delayed_.value, newest.value);
  motion::copy_members(delayed_.integral, newest.integral);

  while (samples_.size() > 2 && samples_[1].time <= time) samples_.pop_front();
  const Sample& before = samples_[0];
  const Sample& later = samples_[1];
  const double span = later.time - before.time;
  const double share = span > 0 ? (time - before.time) / span : 1;
  present_ = {time, blend(before.value, later.value, share),
              blend(before.integral, later.integral, share)};
}

/// In two halves, because the value between them stands for the mean.
void ActuatorPredictor::run_model(double duration, const Actuation& target) {
  const double half = duration / 2;
  const double drive = std::abs(target.speed) < response_.dead_band ? 0 : target.speed;
  const auto steer = [&] {
    servo_ = steering_.after(servo_, target.steering, half);
    return wheels_ = motion::behind_play(wheels_, servo_, response_.steering_backlash);
  };
  Channels mean;
  Channels& end = delayed_.value;
  mean.speed = speed_.after(end.speed, drive, half);
  end.speed = speed_.after(mean.speed, drive, half);
  if (end.spin_rate != target.spin_rate) {
    end.spin_rate = mean.spin_rate = spin_.after(end.spin_rate, target.spin_rate, half);
    end.spin_rate = spin_.after(end.spin_rate, target.spin_rate, half);
  } else {
    mean.spin_rate = end.spin_rate;
  }
  const double mean_steering = steer();
  const double slope = curve_->slope(end.curvature);
  end.curvature = curve_->curvature(end.speed, steer());
  mean.curvature = end.curvature + slope * (mean_steering - wheels_);

  delayed_.time += duration;
  delayed_.integral = integrated(delayed_.integral, mean, duration);
}

}  // namespace vfnav::control
