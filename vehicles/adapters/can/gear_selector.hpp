// Changes the gear of a chassis whose commands have one, and only while it stands still. No source
// says what a Yuhesen does with a change of gear in motion.
#pragma once

#include "adapters/can/monitor.hpp"
#include "adapters/rest_watch.hpp"

namespace vfnav::vehicles::can {

class GearSelector {
 public:
  /// Both must outlive the selector.
  GearSelector(const Profile& profile, Monitor& monitor)
      : has_gears_(profile.has_gears()), monitor_(&monitor) {}

  /// Gives the speed that may be sent now in place of `wanted`, in m/s. That is 0 while the vehicle
  /// still moves in the other gear, and until the feedback shows the new one.
  double permitted_speed(double wanted, double now) {
    const bool changes = wanted != 0 && (wanted < 0) != in_reverse_;
    if (changes && (!has_gears_ || stands_still())) {
      in_reverse_ = !in_reverse_;
      shift_began_ = now;
      monitor_->begin_shift(in_reverse_);
    }
    // After the longest shift, the monitor reports the wrong gear, which ends the run.
    const bool shows_gear = monitor_->shows_gear();
    if (shows_gear || now > shift_began_ + longest_shift) monitor_->end_shift();
    const bool in_gear = (wanted < 0) == in_reverse_ && (shows_gear || !has_shifted());
    return in_gear ? wanted : 0;
  }

  /// A stop leaves the gear as it is.
  bool in_reverse() const { return in_reverse_; }

 private:
  static constexpr double longest_shift = 1;  ///< s; shorter than a stall takes to be seen

  bool has_shifted() const { return shift_began_ != -unlimited; }
  bool stands_still() const {
    const std::optional<Reading>& speed = monitor_->feedback().speed;
    return speed && std::abs(speed->value) < RestWatch::rest_speed;
  }

  bool has_gears_;
  Monitor* monitor_;
  bool in_reverse_ = false;
  double shift_began_ = -unlimited;
};

}  // namespace vfnav::vehicles::can
