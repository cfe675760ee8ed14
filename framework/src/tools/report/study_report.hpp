// report.html for a study, drawn from its records alone.
#pragma once

#include <filesystem>

#include "study/study.hpp"

namespace vfnav::report {

/// Keeps a picture of each variant's obstacles, unless its trials vary them. Throws
/// text::OutputError.
void record_obstacles(const study::Study& study, const plugins::Registry& registry,
                      const std::filesystem::path& folder);

/// Into `file`, or else the folder's report.html. It warns of plugins and records that have changed
/// since the study. Throws InputError for records that cannot be read, and text::OutputError.
void write_study_report(const std::filesystem::path& folder,
                        const std::filesystem::path& file = {});

}  // namespace vfnav::report
