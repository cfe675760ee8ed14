// What ArduPlane's numbers mean.
#pragma once

#include <string>
#include <string_view>

#include "protocols/mavlink.hpp"

namespace vfnav::mavlink {

using namespace protocols::mavlink;

inline constexpr std::uint8_t autopilot_component = 1;
inline constexpr std::uint8_t companion_component = 191;

// MAV_AUTOPILOT, MAV_TYPE and MAV_STATE.
inline constexpr std::uint8_t autopilot_ardupilot = 3;
inline constexpr std::uint8_t autopilot_none = 8;
inline constexpr std::uint8_t autopilot_px4 = 12;
inline constexpr std::uint8_t type_fixed_wing = 1;
inline constexpr std::uint8_t type_companion = 18;
inline constexpr std::uint8_t status_flying = 4;
inline constexpr std::uint8_t status_failsafe = 5;

inline constexpr std::uint32_t mode_fly_by_wire_a = 5;
inline constexpr std::uint32_t mode_loiter = 12;
inline constexpr std::uint32_t mode_guided = 15;

/// ArduPlane takes an axis from the quaternion if that axis's rate bit, or the attitude bit, is
/// clear. Any other mask would also force the pitch, or take the yaw for a rudder command.
inline constexpr std::uint8_t roll_only_mask = 0xFE;

/// s after the last bank command, until GUIDED goes back to circling.
inline constexpr double guided_timeout = 3;

/// Hz: the fastest telemetry at Plane's default SCHED_LOOP_RATE, 50 Hz.
inline constexpr double default_max_rate = 40;

/// s without an answer, after which a request is taken to be lost.
inline constexpr double answer_timeout = 0.3;

/// `bank` is in rad, left positive.
SetAttitudeTarget bank_command(double bank, Party target, double now);

/// A ground station's commands are answered on our link too.
inline bool is_for_us(const CommandAck& ack) {
  return ack.target.component == companion_component || ack.target == Party();
}

std::string_view mode_name(std::uint32_t mode);

/// Such as "PX4" or "ArduCopter"; empty for ArduPlane.
std::string other_autopilot(const Heartbeat& heartbeat);

}  // namespace vfnav::mavlink
