#include "adapters/mavlink/arduplane.hpp"

#include <fmt/core.h>

#include <cmath>

namespace vfnav::mavlink {

SetAttitudeTarget bank_command(double bank, Party target, double now) {
  const double half_roll = -bank / 2;
  return {.milliseconds = static_cast<std::uint32_t>(static_cast<std::uint64_t>(now * 1000)),
          .quaternion = {static_cast<float>(std::cos(half_roll)),
                         static_cast<float>(std::sin(half_roll))},
          .target = target,
          .type_mask = roll_only_mask};
}

std::string_view mode_name(std::uint32_t mode) {
  constexpr auto names = std::to_array<std::string_view>(
      {"MANUAL",  "CIRCLE",           "STABILIZE",  "TRAINING", "ACRO",         "FBWA",
       "FBWB",    "CRUISE",           "AUTOTUNE",   "mode 9",   "AUTO",         "RTL",
       "LOITER",  "TAKEOFF",          "AVOID_ADSB", "GUIDED",   "INITIALISING", "QSTABILIZE",
       "QHOVER",  "QLOITER",          "QLAND",      "QRTL",     "QAUTOTUNE",    "QACRO",
       "THERMAL", "LOITER_ALT_QLAND", "AUTOLAND"});
  return mode < names.size() ? names.at(mode) : "an unknown mode";
}

std::string other_autopilot(const Heartbeat& heartbeat) {
  constexpr auto makes = std::to_array<std::string_view>({"",
                                                          "",
                                                          "SLUGS",
                                                          "",
                                                          "OpenPilot",
                                                          "",
                                                          "",
                                                          "",
                                                          "",
                                                          "Paparazzi",
                                                          "UAV Dev Board",
                                                          "FlexiPilot",
                                                          "PX4",
                                                          "SMACCMPilot",
                                                          "AutoQuad",
                                                          "Armazila",
                                                          "Aerob",
                                                          "ASLUAV",
                                                          "SmartAP",
                                                          "AirRails"});
  if (heartbeat.autopilot != autopilot_ardupilot) {
    const bool named = heartbeat.autopilot < makes.size() && !makes.at(heartbeat.autopilot).empty();
    return named ? std::string(makes.at(heartbeat.autopilot))
                 : fmt::format("a generic one (MAV_AUTOPILOT {})", heartbeat.autopilot);
  }
  switch (heartbeat.type) {
    case type_fixed_wing:
      return {};
    case 2:
    case 3:
    case 4:
    case 13:
    case 14:
    case 15:
    case 29:
    case 35:
      return "ArduCopter";
    case 10:
    case 11:
      return "ArduPilot Rover";
    case 12:
      return "ArduSub";
    case 19:
    case 20:
    case 21:
    case 22:
    case 23:
    case 24:
      return "ArduPilot on a VTOL aircraft";
    default:
      return fmt::format("ArduPilot on a vehicle of MAV_TYPE {}", heartbeat.type);
  }
}

}  // namespace vfnav::mavlink
