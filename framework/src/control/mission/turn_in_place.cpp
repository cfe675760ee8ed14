#include "control/mission/turn_in_place.hpp"

#include <algorithm>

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

void TurnInPlace::note_sent(double spin_rate) {
  sent_ = spin_rate;
  if (sent_ == 0 && modelled_ == 0) return;
  modelled_ = motion::rate_limited_lag(modelled_, sent_, trailing_, unlimited, period_);
  if (at_rest()) modelled_ = 0;
}

void TurnInPlace::begin(double heading, double target, double turn) {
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
  if (direction_ == 0) return braking_command();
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

double TurnInPlace::braking_command() const {
  const double step = max_acceleration_ * period_;
  return sent_ - std::clamp(sent_, -step, step);
}

bool TurnInPlace::at_rest() const {
  constexpr double rest_rate = 0.3 * degree;  // per s
  return sent_ == 0 && std::abs(modelled_) < rest_rate;
}

}  // namespace vfnav::control
