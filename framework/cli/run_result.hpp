// The few lines that `vfnav run` prints about a run.
#pragma once

#include <filesystem>
#include <string>

#include "hardware/run_hardware.hpp"

namespace vfnav::cli {

/// `folder` holds the run's records.
std::string run_result_text(const hardware::Result& result, const scenario::Scenario& scenario,
                            const std::filesystem::path& folder);

}  // namespace vfnav::cli
