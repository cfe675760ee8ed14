#include "control/mission/turn_in_place.hpp"

#include <algorithm>
#include <utility>

#include "control/mission/stopping_profile.hpp"
#include "motion/actuator.hpp"

namespace vfnav::control {

/// The tightest turn of a differential drive stops its inner wheel, so max_curvature is 2 / track.
/// That converts a wheel's acceleration and dead band into those of the yaw rate.
TurnInPlace::TurnInPlace(const VehicleModel& vehicle, double period)
    : period_(period),
      trailing_(vehicle.response.delay + vehicle.response.speed_lag),
      max_acceleration_(planned_acceleration(vehicle) * vehicle.limits.max_curvature) {
  if (!vehicle.limits.turn_in_place) return;
  constexpr double slow_turn = 3 * degree;  // per s
  // The plugin holds the rate within what its wheels allow.
  const Actuation fastest =
      vehicle.plugin->actuation({.spin_rate = vehicle.limits.max_yaw_rate}, {});
  max_rate_ = std::min(vehicle.limits.max_yaw_rate, vehicle.plugin->yaw_rate(fastest));
  creep_rate_ = std::max(slow_turn, slowest_moving_speed(vehicle) * vehicle.limits.max_curvature);
}

void TurnInPlace::update(double sent, double heading) {
  sent_ = sent;
  if (sent_ == 0 && modelled_ == 0 && steady_for_ == unlimited) return;
  modelled_ = motion::rate_limited_lag(modelled_, sent_, trailing_, unlimited, period_);
  watch_heading(heading);
  if (at_rest()) modelled_ = 0;
}

/// The stated response may be wrong or missing, so the heading itself must come to rest too.
void TurnInPlace::watch_heading(double heading) {
  constexpr double smoothing = 0.05;        // s
  constexpr double hardly = 0.15 * degree;  // within `dwell`, which is under 1°/s
  constexpr double dwell = 0.3;             // s; it spans three poses at 10 Hz
  const double latest = wrap_angle(heading - std::exchange(heading_, heading)) / period_;
  measured_ = motion::rate_limited_lag(measured_, latest, smoothing, unlimited, period_);
  if (sent_ != 0) rate_at_stop_ = measured_;
  const bool steady = sent_ == 0 && std::abs(wrap_angle(heading - steady_heading_)) < hardly;
  if (!steady) steady_heading_ = heading;
  steady_for_ = steady ? steady_for_ + period_ : 0;
  if (steady_for_ >= dwell) steady_for_ = unlimited;
}

void TurnInPlace::correct(double heading) {
  constexpr double longest_trailing = 1;  // s that may be learned
  const double error = wrap_angle(target_ - heading);
  if (error * rate_at_stop_ < 0 && std::abs(rate_at_stop_) > 2 * creep_rate_)
    trailing_ = std::max(trailing_, std::min(trailing_ - error / rate_at_stop_, longest_trailing));
  begin(heading, target_, error);
}

void TurnInPlace::begin(double heading, double target, double turn) {
  heading_ = heading;
  measured_ = 0;
  target_ = target;
  angle_left_ = turn + wrap_angle(target - heading - turn);
  direction_ = std::copysign(1, angle_left_);
  angle_at_progress_ = std::abs(angle_left_);
}

double TurnInPlace::command(double heading) {
  constexpr double close_enough = 1e-6;  // rad
  angle_left_ += wrap_angle(target_ - heading - angle_left_);
  const double spare = direction_ * (angle_left_ - trailing_ * modelled_);
  if (spare <= close_enough) direction_ = 0;
  if (direction_ == 0) return braking_command(sent_);
  watch_progress();

  // Near the target the rate falls, so that an error in τ costs little.
  const double cautious = spare - response_error * trailing_ * std::abs(modelled_);
  const double approach = trailing_ > 0 ? 2 * cautious / trailing_ : unlimited;
  const double rate = std::min({std::max(approach, creep_rate_), max_rate_,
                                speed_to_stop_within(spare, max_acceleration_, period_)});
  const double step = max_acceleration_ * period_;
  const double limited = std::clamp(direction_ * rate, sent_ - step, sent_ + step);
  if (direction_ * limited * period_ >= spare - close_enough) direction_ = 0;  // the last step
  return limited;
}

/// Wheels that scrub ignore a low rate. Such a dead band is seldom stated, so the slowest rate is
/// doubled whenever the vehicle fails to turn, and stays so for later turns.
void TurnInPlace::watch_progress() {
  constexpr double real_progress = 0.3 * degree;
  constexpr double patience = 0.4;  // s beyond the response
  if (sent_ != 0) stuck_for_ += period_;
  if (std::abs(angle_left_) < angle_at_progress_ - real_progress) {
    angle_at_progress_ = std::abs(angle_left_);
    stuck_for_ = 0;
  } else if (stuck_for_ > patience + 2 * trailing_ && std::abs(sent_) < max_rate_) {
    creep_rate_ = std::min(max_rate_, 2 * std::max(creep_rate_, std::abs(sent_)));
    stuck_for_ = 0;
  }
}

double TurnInPlace::braking_command(double sent) const {
  const double step = max_acceleration_ * period_;
  return sent - std::clamp(sent, -step, step);
}

bool TurnInPlace::at_rest() const {
  constexpr double rest_rate = 0.3 * degree;  // per s
  return sent_ == 0 && std::abs(modelled_) < rest_rate && steady_for_ == unlimited;
}

}  // namespace vfnav::control
