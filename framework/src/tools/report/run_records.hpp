// One run's records as the pages need them, for its own report and for an overlay.
#pragma once

#include <filesystem>
#include <optional>

#include "metrics/summary.hpp"
#include "report/column_charts.hpp"
#include "report/log_digest.hpp"
#include "report/page.hpp"
#include "report/streamlines.hpp"

namespace vfnav::report {

struct RunRecords {
  /// `loaded` is the folder's scenario, and must outlive this. It warns of each of `changes`.
  /// Throws InputError.
  RunRecords(std::filesystem::path records, const scenario::Scenario& loaded);

  std::filesystem::path folder;
  const scenario::Scenario* scenario;
  std::vector<ColumnChart> charts;
  LogDigest log;
  std::optional<metrics::Summary> summary;  ///< a run that was killed has none
  std::vector<std::string> changes;         ///< of plugins and files, since the run
};

/// What a picture of `runs` shows: the drives and the missions with a margin, from 1:1 to 16:10.
Box view_of(std::span<const RunRecords> runs);

/// The `RunData` of assets/run_page.js.
Json run_json(const RunRecords& run, const Box& view);

}  // namespace vfnav::report
