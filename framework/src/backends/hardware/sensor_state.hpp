// What the devices have reported so far. The safety checks and the status line read only this.
#pragma once

#include "hardware/fixed_text.hpp"
#include "hardware/input_writer.hpp"
#include "hardware/pose_tracker.hpp"
#include "vfnav/field.hpp"

namespace vfnav::hardware {

struct SensorState {
  PoseTracker tracker;
  double now = 0;  ///< s, on the monotonic clock: when the devices were last read

  std::optional<double> feedback_time{};
  Feedback::Condition condition = Feedback::Condition::standby;
  Label detail{};
  std::optional<double> battery{};  ///< V
  Inputs inputs{};
  double speed = 0;  ///< m/s: from the chassis, or else from the pose source, or else as commanded

  bool fix_is_unusable = false;
  Label quality{};
  double resolution = 0;  ///< m, of the last usable fix
  Label fixed_frame{};    ///< likewise
  Label body_frame{};

  /// Empty until the device's link or code first fails.
  Reason chassis_failure{};
  Reason pose_failure{};

  /// Of the last command that asked for any motion. The controller changes it only at rest.
  Gear gear = Gear::forward;

  void note_command(const Inputs::Commanded& commanded) {
    inputs.commanded = commanded;
    if (commanded.speed != 0) {
      gear = commanded.speed > 0 ? Gear::forward : Gear::reverse;
    } else if (commanded.yaw_rate != 0) {
      gear = Gear::turn_in_place;
    }
  }
  /// m/s in the direction of the gear; negative if the vehicle rolls against it.
  double speed_in_gear() const { return gear == Gear::reverse ? -speed : speed; }
};

/// "emergency stop (Status.State is 1)"
inline Reason condition_text(Feedback::Condition condition, const Label& detail) {
  constexpr std::array<std::string_view, 5> names{"engaged", "standby", "fault", "remote control",
                                                  "emergency stop"};
  const auto index = static_cast<std::size_t>(condition);
  const std::string_view name = index < names.size() ? names[index] : "an unknown condition";
  return detail.empty() ? Reason(name) : Reason::format("{} ({})", name, detail.view());
}

}  // namespace vfnav::hardware
