// One page that draws several runs over each other.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "report/run_records.hpp"

namespace vfnav::report {

/// As many as colours and dashes tell apart.
inline constexpr std::size_t most_overlaid_runs = 14;

/// `labels` has one for each run, or is empty: each run is then called by its folder and by what
/// sets it apart. Throws InputError if the runs have different origins, and text::OutputError.
void write_overlay_report(std::span<const RunRecords> runs, std::vector<std::string> labels,
                          const std::filesystem::path& file);

}  // namespace vfnav::report
