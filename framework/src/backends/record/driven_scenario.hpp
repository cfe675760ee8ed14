// A scenario with the goals and the map that came while it ran on hardware, for drawing that run.
#pragma once

#include <filesystem>

#include "scenario/scenario.hpp"

namespace vfnav::record {

/// `obstacles` has a map. Throws text::OutputError.
void write_received_map(const map::ObstacleMap& obstacles, const std::filesystem::path& folder);

/// The goals of goals.csv follow the mission's waypoints, as log.csv numbers them. The last map
/// that was received replaces the scenario's. Throws InputError for a damaged record.
scenario::Scenario as_driven(scenario::Scenario scenario, const std::filesystem::path& folder);

}  // namespace vfnav::record
