// log.csv: a row per tick, with digits enough to read back exactly.
#pragma once

#include "control/decision.hpp"
#include "metrics/cross_track.hpp"
#include "metrics/motion.hpp"
#include "scenario/scenario.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {

/// Every function throws text::OutputError.
class LogWriter {
 public:
  /// `scenario` must outlive the writer.
  LogWriter(const std::filesystem::path& file, const scenario::Scenario& scenario);

  void add(const metrics::Motion& motion, const control::Decision& decision);
  void flush() { file_.flush(); }
  void close() { file_.close(); }

 private:
  void append(double value);

  const scenario::Scenario* scenario_;
  text::OutputFile file_;
  std::string row_;
  std::optional<metrics::CrossTrack> cross_track_;
};

}  // namespace vfnav::record
