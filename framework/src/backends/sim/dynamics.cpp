#include "sim/dynamics.hpp"

#include <algorithm>

#include "control/platform/platform.hpp"
#include "motion/actuator.hpp"
#include "motion/arc.hpp"

namespace vfnav::sim {

Dynamics::Dynamics(const Vehicle& vehicle, const Settings& settings, const Pose& start,
                   double speed)
    : vehicle_(&vehicle),
      settings_(settings),
      instant_(settings.response.speed_lag == 0 && settings.response.steering_lag == 0 &&
               settings.response.max_acceleration == unlimited &&
               settings.response.max_steering_rate == unlimited),
      pose_(start),
      actuators_{.speed = speed},
      target_(actuators_),
      pending_(static_cast<std::size_t>(settings.response.delay * settings.max_rate) + 2) {
  if (!control::platform_traits(vehicle.traits()).drifts_with_wind) settings_.wind = {};
  if (settings_.wind != Vec2{}) {
    const double crosswind = cross(unit_vector(start.heading), settings_.wind);
    pose_.heading -= std::asin(std::clamp(crosswind / speed, -1.0, 1.0));
  }
  pose_.heading = wrap_angle(pose_.heading);
  nose_ = unit_vector(pose_.heading);
}

void Dynamics::command(const Actuation& actuation) {
  if (settings_.response.delay == 0) {
    target_ = actuation;
    return;
  }
  // In a burst beyond max_rate, the newest command replaces the one before it.
  if (pending_.full()) pending_.pop_back();
  pending_.push_back({time_ + settings_.response.delay, actuation});
}

void Dynamics::advance_to(double time) {
  // A delay of a whole number of ticks must not come due a rounding error early.
  while (!pending_.empty() && pending_.front().due < time - 1e-9) {
    hold_until(pending_.front().due);
    target_ = pending_.front().actuation;
    pending_.pop_front();
  }
  hold_until(time);
}

void Dynamics::hold_until(double time) {
  const double duration = time - time_;
  if (duration <= 0) return;
  time_ = time;
  if (instant_) {
    actuators_ = target_;
    yaw_rate_ = yaw_rate(actuators_);
    travel(actuators_.speed, yaw_rate_, duration);
    return;
  }
  // Each short step is an arc at the mean speed and yaw rate, by two-point Gauss quadrature.
  constexpr double longest_step = 0.0101;  // s: just over 10 ms, so that rounding adds no step
  constexpr double gauss_offset = 0.5 / std::numbers::sqrt3;
  const int steps = static_cast<int>(std::ceil(duration / longest_step));
  const double step = duration / steps;
  const auto actuators_after = [&](double elapsed) {
    return motion::actuators_after(settings_.response, actuators_, target_, elapsed);
  };
  for (int index = 0; index < steps; ++index) {
    const Actuation early = actuators_after(step * (0.5 - gauss_offset));
    const Actuation late = actuators_after(step * (0.5 + gauss_offset));
    travel((early.speed + late.speed) / 2, (yaw_rate(early) + yaw_rate(late)) / 2, step);
    actuators_ = actuators_after(step);
  }
  yaw_rate_ = yaw_rate(actuators_);
}

double Dynamics::yaw_rate(Actuation actuators) const {
  actuators.steering += settings_.steering_bias;
  const double rate = vehicle_->yaw_rate(actuators);
  if (!std::isfinite(rate)) throw std::domain_error("its yaw rate is not finite");
  return rate;
}

void Dynamics::travel(double speed, double yaw_rate, double time) {
  const motion::Arc arc(yaw_rate * time);
  pose_.position = pose_.position + (arc.chord(nose_, speed * time) + time * settings_.wind);
  pose_.heading = wrap_angle(pose_.heading + yaw_rate * time);
  // Turning the vector spares a sine and a cosine; renewing it keeps rounding from building up.
  nose_ = ++arcs_ % 64 == 0 ? unit_vector(pose_.heading) : arc.end_direction(nose_);
}

metrics::Motion Dynamics::motion() const {
  const double speed = actuators_.speed;
  if (settings_.wind == Vec2{}) return {pose_, speed, speed, yaw_rate_};
  const Vec2 through_air = speed * nose_;
  const Vec2 over_ground = through_air + settings_.wind;
  const double squared = dot(over_ground, over_ground);
  return {.pose = {pose_.position, angle_of(over_ground)},
          .speed = speed,
          .ground_speed = std::sqrt(squared),
          .yaw_rate = squared > 0 ? yaw_rate_ * dot(through_air, over_ground) / squared : 0};
}

}  // namespace vfnav::sim
