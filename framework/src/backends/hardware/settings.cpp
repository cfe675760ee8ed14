#include "hardware/settings.hpp"

namespace vfnav::hardware {

Devices::Settings device_settings(const scenario::Scenario& scenario) {
  return {.plugins = make_devices(scenario),
          .pose_handling = scenario.hardware->pose_handling,
          .origin = scenario.origin,
          .wheelbase = scenario.vehicle_traits.wheelbase,
          .platform = scenario.platform()};
}

SafetyChecks::Settings safety_settings(const scenario::Scenario& scenario) {
  const scenario::Hardware& hardware = *scenario.hardware;
  SafetyChecks::Settings settings{.feedback_timeout = hardware.feedback_timeout,
                                  .pose_timeout = hardware.pose_handling.timeout,
                                  .pose_latency = hardware.pose_handling.latency,
                                  .geofence = hardware.geofence,
                                  .waypoints = scenario.mission.waypoints};
  if (scenario.platform().on_wheels) {
    settings.wheels = {.limits = scenario.limits,
                       .response = scenario.response,
                       .wheelbase = scenario.vehicle_traits.wheelbase,
                       .pose_latency = hardware.pose_handling.latency};
  }
  return settings;
}

}  // namespace vfnav::hardware
