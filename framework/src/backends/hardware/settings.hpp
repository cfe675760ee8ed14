// From a checked scenario, which must have hardware, to the settings of each part of the loop.
#pragma once

#include "hardware/devices.hpp"
#include "hardware/safety_checks.hpp"

namespace vfnav::hardware {

Devices::Settings device_settings(const scenario::Scenario& scenario);

/// Only here is it decided which checks a vehicle gets.
SafetyChecks::Settings safety_settings(const scenario::Scenario& scenario);

}  // namespace vfnav::hardware
