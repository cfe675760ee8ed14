// The steps of `load`, one per block of the file. Each throws InputError.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::scenario {

void read_vehicle(const config::Section& vehicle, const plugins::Registry& registry,
                  Scenario& scenario);

/// `law` is asked whether it can reach each waypoint.
void read_mission(const config::Section& mission, const Law& law, Scenario& scenario);

/// Refuses the `speed` of a start or a waypoint if it lies outside the limits.
void check_speed(const config::Section& section, double speed, const Limits& limits);

}  // namespace vfnav::scenario
