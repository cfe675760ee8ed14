// The scenario as resolved, with a copy of its map, so that the records stand on their own.
#pragma once

#include <filesystem>

#include "scenario/scenario.hpp"

namespace vfnav::record {

/// Throws text::OutputError.
void write_scenario(const scenario::Scenario& scenario, const std::filesystem::path& folder);

}  // namespace vfnav::record
