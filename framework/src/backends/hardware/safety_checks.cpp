#include "hardware/safety_checks.hpp"

namespace vfnav::hardware {

Reason WheelChecks::check_at_rest(const SensorState& sensors) {
  constexpr double speed_noise = 0.1;  // m/s that a standing GNSS receiver may report
  if (std::abs(sensors.speed) <= speed_noise) return {};
  return Reason::format("the vehicle is already moving, at {:.2f} m/s", sensors.speed);
}

Reason WheelChecks::check_slip(const SensorState& sensors) {
  const auto& slip = sensors.tracker.slip();
  if (!slip) return {};
  return Reason::format(
      "the pose moved {:.1f} m at {:.0f}° to its heading while the wheels went {:.1f} m; "
      "check hardware.pose.antenna.heading, and the speed's sign and scale",
      norm(slip->measured), angle_of(slip->measured) / degree, slip->reckoned.x);
}

Reason WheelChecks::check_tracking(const SensorState& sensors) {
  const Reason reason = tracking_.check(sensors);
  return reason.empty() ? stall_.check(sensors) : reason;
}

Reason WheelChecks::check_speed(const SensorState& sensors) const {
  const double fastest = speed_overshoot * vehicle_.max_speed_in(sensors.gear) + speed_margin;
  if (const double speed = sensors.speed_in_gear(); speed >= -speed_margin && speed <= fastest)
    return {};
  return Reason::format("the vehicle moves at {:.2f} m/s, although that was never commanded",
                        sensors.speed);
}

SafetyChecks::SafetyChecks(const Settings& settings, const SensorState& sensors)
    : settings_(settings), sensors_(&sensors) {
  if (settings.wheels) wheels_.emplace(*settings.wheels);
}

Reason SafetyChecks::check_links() const {
  if (!sensors_->chassis_failure.empty())
    return Reason::format("the chassis link failed: {}", sensors_->chassis_failure.view());
  if (!sensors_->pose_failure.empty())
    return Reason::format("the pose link failed: {}", sensors_->pose_failure.view());
  return {};
}

Reason SafetyChecks::check_feedback() const {
  if (!sensors_->feedback_time) {
    return Reason::format(
        "no feedback from the chassis{}{}; check its power, the cable and the "
        "settings under hardware.chassis",
        sensors_->detail.empty() ? "" : ": ", sensors_->detail.view());
  }
  const double age = sensors_->now - *sensors_->feedback_time;
  if (age <= settings_.feedback_timeout) return {};
  return Reason::format("the chassis's feedback was lost: none for {:.2f} s", age);
}

Reason SafetyChecks::check_pose() const {
  const PoseTracker& tracker = sensors_->tracker;
  if (sensors_->fix_is_unusable)
    return Reason::format("the pose is invalid: {}", sensors_->quality.view());
  if (const auto& jump = tracker.jump()) {
    return Reason::format("the pose jumped by {:.2f} m and {:.1f}°", jump->position,
                          jump->heading / degree);
  }
  if (const auto& step = tracker.relocation()) {
    return Reason::format(
        "the localiser moved the pose by {:.2f} m and {:.1f}° in one step, which exceeds "
        "hardware.pose.max_jump or max_heading_jump",
        step->position, step->heading / degree);
  }
  if (wheels_) {
    if (auto reason = WheelChecks::check_slip(*sensors_); !reason.empty()) return reason;
  }
  const double age = sensors_->now - tracker.measured_at() - settings_.pose_latency;
  if (age <= settings_.pose_timeout) return {};
  return Reason::format("the pose is stale: no new one for {:.2f} s", age);
}

Reason SafetyChecks::check_pose_rate() const {
  const double interval = sensors_->tracker.interval();
  if (interval <= settings_.pose_timeout) return {};
  if (interval == unlimited) return Reason("only one pose has been received");
  return Reason::format(
      "poses come {:.2f} s apart, so they would be stale; raise the source's rate, "
      "or hardware.pose.timeout",
      interval);
}

Reason SafetyChecks::check_condition(Feedback::Condition tolerated) const {
  if (sensors_->condition <= tolerated) return {};
  return Reason::format("the chassis reports {}",
                        condition_text(sensors_->condition, sensors_->detail).view());
}

Reason SafetyChecks::check_at_rest() const {
  return wheels_ ? WheelChecks::check_at_rest(*sensors_) : Reason();
}

Reason SafetyChecks::check_health() const {
  if (auto reason = check_links(); !reason.empty()) return reason;
  if (auto reason = check_condition(Feedback::Condition::standby); !reason.empty()) return reason;
  if (auto reason = check_feedback(); !reason.empty()) return reason;
  if (auto reason = check_pose(); !reason.empty()) return reason;
  // The controller checks this too, but only at its ticks, which may be a second apart.
  const Vec2 at = sensors_->tracker.carried().position;
  if (settings_.geofence && !settings_.geofence->allows(at, home_)) {
    return Reason::format("the vehicle left the geofence at x {:.2f}, y {:.2f}", at.x, at.y);
  }
  return wheels_ ? wheels_->check_speed(*sensors_) : Reason();
}

Reason SafetyChecks::check_driving() {
  if (auto reason = check_health(); !reason.empty()) return reason;
  if (sensors_->condition != Feedback::Condition::engaged) {
    return Reason::format("the chassis no longer accepts vfnav's commands: {}",
                          condition_text(sensors_->condition, sensors_->detail).view());
  }
  return wheels_ ? wheels_->check_tracking(*sensors_) : Reason();
}

}  // namespace vfnav::hardware
