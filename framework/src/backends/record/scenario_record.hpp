// The scenario as resolved, with a copy of each input, so that the records stand on their own.
#pragma once

#include <filesystem>

#include "record/provenance.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::record {

/// Gives the provenance, for the summary. Throws text::OutputError.
Provenance write_scenario(const scenario::Scenario& scenario, const std::filesystem::path& folder);

}  // namespace vfnav::record
