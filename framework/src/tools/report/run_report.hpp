// report.html for one run, drawn from its records alone.
#pragma once

#include <filesystem>

#include "report/run_records.hpp"

namespace vfnav::report {

/// `scenario` is the folder's own. A run that was killed has no summary; its report shows the log.
/// Throws InputError for records that cannot be read, and text::OutputError.
void write_run_report(const std::filesystem::path& folder, const scenario::Scenario& scenario);

/// Likewise, into `file`.
void write_run_report(const RunRecords& run, const std::filesystem::path& file);

}  // namespace vfnav::report
