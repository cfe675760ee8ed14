// A drive from the records of one of vfnav's runs.
#pragma once

#include <filesystem>

#include "identify/drive.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::identify {

/// From log.csv. Where the run has left inputs.csv and poses.csv, the measurements come from those,
/// with the times at which they were made. Throws InputError.
Drive read_run_records(const std::filesystem::path& folder, const scenario::Scenario& scenario);

}  // namespace vfnav::identify
