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

  /// `hidden_distance` is the m to the nearest of `sim.obstacles`, which only a simulation knows.
  void add(const metrics::Motion& motion, const control::Decision& decision,
           double hidden_distance = unlimited);
  void flush() { file_.flush(); }
  void close() { file_.close(); }

 private:
  void append(double value);

  const scenario::Scenario* scenario_;
  text::OutputFile file_;
  bool has_clearance_;
  std::string row_;
  std::optional<metrics::CrossTrack> cross_track_;
  bool has_tracking_error_ = false;
  std::size_t signals_ = 0;
};

}  // namespace vfnav::record
