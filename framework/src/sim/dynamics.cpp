#include "sim/dynamics.hpp"

#include <algorithm>

namespace vfnav::sim {

double approach(double value, double target, double lag, double max_rate, double time) {
  double gap = std::abs(target - value);
  if (max_rate != unlimited) {
    const double ramp_time = std::clamp(gap / max_rate - lag, 0.0, time);
    gap = std::max(0.0, gap - ramp_time * max_rate);
    time -= ramp_time;
  }
  if (time > 0) gap = lag > 0 ? gap * std::exp(-time / lag) : 0;
  return target - std::copysign(gap, target - value);
}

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
  if (!vehicle.traits().airborne) settings_.wind = {};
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
  waiting_ = std::min(waiting_ + 1, pending_.size());
  pending_[(oldest_ + waiting_ - 1) % pending_.size()] = {time_ + settings_.response.delay,
                                                          actuation};
}

void Dynamics::advance_to(double time) {
  // A delay of a whole number of ticks must not come due a rounding error early.
  while (waiting_ > 0 && pending_[oldest_].due < time - 1e-9) {
    hold_until(pending_[oldest_].due);
    target_ = pending_[oldest_].actuation;
    oldest_ = (oldest_ + 1) % pending_.size();
    --waiting_;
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
  constexpr double longest_step = 0.0101;  // s
  constexpr double gauss_offset = 0.5 / std::numbers::sqrt3;
  const int steps = static_cast<int>(std::ceil(duration / longest_step));
  const double step = duration / steps;
  for (int index = 0; index < steps; ++index) {
    const Actuation early = actuators_after(step * (0.5 - gauss_offset));
    const Actuation late = actuators_after(step * (0.5 + gauss_offset));
    travel((early.speed + late.speed) / 2, (yaw_rate(early) + yaw_rate(late)) / 2, step);
    actuators_ = actuators_after(step);
  }
  yaw_rate_ = yaw_rate(actuators_);
}

Actuation Dynamics::actuators_after(double time) const {
  const Response& response = settings_.response;
  return {approach(actuators_.speed, target_.speed, response.speed_lag, response.max_acceleration,
                   time),
          approach(actuators_.steering, target_.steering, response.steering_lag,
                   response.max_steering_rate, time)};
}

double Dynamics::yaw_rate(Actuation actuators) const {
  actuators.steering += settings_.steering_bias;
  const double rate = vehicle_->yaw_rate(actuators);
  if (!std::isfinite(rate)) throw std::domain_error("its yaw rate is not finite");
  return rate;
}

void Dynamics::travel(double speed, double yaw_rate, double time) {
  // An arc's chord lies half its angle a round from the nose, and is its length times sin(a) / a.
  // For a small angle the series are exact to rounding.
  const double half = yaw_rate * time / 2;
  const double square = half * half;
  const bool small = square < 1e-4;
  const double shortening =
      small ? 1 - square * (1.0 / 6 - square * (1.0 / 120)) : std::sin(half) / half;
  const double cosine =
      small ? 1 - square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720))) : std::cos(half);
  const auto turned = [&](Vec2 way) { return cosine * way + half * shortening * left_of(way); };
  const Vec2 along_chord = turned(nose_);
  pose_.position =
      pose_.position + (speed * time * shortening * along_chord + time * settings_.wind);
  pose_.heading = wrap_angle(pose_.heading + 2 * half);
  // Turning the vector spares a sine and a cosine; renewing it keeps rounding from building up.
  nose_ = ++arcs_ % 64 == 0 ? unit_vector(pose_.heading) : turned(along_chord);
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
