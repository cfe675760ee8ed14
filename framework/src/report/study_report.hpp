// report.html for a study, drawn from its records alone.
#pragma once

#include <filesystem>

namespace vfnav::report {

/// Throws InputError for records that cannot be read, and text::OutputError.
void write_study_report(const std::filesystem::path& folder);

}  // namespace vfnav::report
