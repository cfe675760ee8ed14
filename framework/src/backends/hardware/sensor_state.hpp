// What the devices have reported so far. The safety checks and the status line read only this.
#pragma once

#include "hardware/fixed_text.hpp"
#include "hardware/input_writer.hpp"
#include "hardware/pose_tracker.hpp"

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

  /// Empty until the device's link or code first fails.
  Reason chassis_failure{};
  Reason pose_failure{};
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
