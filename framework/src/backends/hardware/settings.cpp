#include "hardware/settings.hpp"

namespace vfnav::hardware {

Devices::Settings device_settings(const scenario::Scenario& scenario) {
  const scenario::Hardware& hardware = *scenario.hardware;
  constexpr double longest_chassis_call = 1;  // s, which is also the longest tick_timeout
  // A chassis has as long as its feedback may pause, because giving up on it loses the confirmation
  // of the stop.
  const double chassis_timeout =
      std::clamp(hardware.feedback_timeout, hardware.tick_timeout, longest_chassis_call);
  return {.plugins = make_devices(scenario),
          .spare_chassis = hardware.chassis.make<Chassis>(scenario.context()),
          .call_timeout = hardware.tick_timeout,
          .chassis_call_timeout = chassis_timeout,
          .pose_handling = hardware.pose_handling,
          .origin = scenario.origin,
          .wheelbase = scenario.vehicle_traits.wheelbase,
          .platform = scenario.platform()};
}

SafetyChecks::Settings safety_settings(const scenario::Scenario& scenario) {
  const scenario::Hardware& hardware = *scenario.hardware;
  SafetyChecks::Settings settings{.feedback_timeout = hardware.feedback_timeout,
                                  .pose_timeout = hardware.pose_handling.timeout,
                                  .pose_latency = hardware.pose_handling.latency,
                                  .geofence = scenario.geofence()};
  if (scenario.platform().on_wheels) {
    settings.wheels = {.limits = scenario.limits,
                       .response = scenario.response,
                       .wheelbase = scenario.vehicle_traits.wheelbase,
                       .pose_latency = hardware.pose_handling.latency};
  }
  return settings;
}

}  // namespace vfnav::hardware
