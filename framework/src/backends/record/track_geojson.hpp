// track.geojson (RFC 7946): where the vehicle went and where its waypoints were, for any map.
#pragma once

#include <filesystem>

#include "scenario/scenario.hpp"

namespace vfnav::record {

/// From the log in `folder`, if the scenario has an origin. Throws text::OutputError.
void write_track(const std::filesystem::path& folder, const scenario::Scenario& scenario);

}  // namespace vfnav::record
