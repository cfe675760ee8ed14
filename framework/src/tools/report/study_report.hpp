// report.html for a study, drawn from its records alone.
#pragma once

#include <filesystem>

namespace vfnav::report {

/// Into `file`, or else the folder's report.html. It warns of plugins and records that have changed
/// since the study. Throws InputError for records that cannot be read, and text::OutputError.
void write_study_report(const std::filesystem::path& folder,
                        const std::filesystem::path& file = {});

}  // namespace vfnav::report
