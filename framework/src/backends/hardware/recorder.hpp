// Keeps a hardware run's records on a thread of its own, so that a slow disk never delays a tick.
#pragma once

#include <memory>

#include "hardware/goal_journal.hpp"
#include "hardware/input_writer.hpp"
#include "metrics/motion.hpp"
#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::record {
class LiveRecord;
}

namespace vfnav::hardware {

/// `add` and the taps neither wait nor allocate. One thread at a time may call `add`.
class Recorder {
 public:
  struct Row {
    double clock = 0;  ///< monotonic; the first row's is t = 0 in every record
    metrics::Motion motion{};
    control::Decision decision{};
  };

  struct MeasuredPose {
    double time = 0;  ///< monotonic, like the arrival
    double arrival = 0;
    Pose pose{};
  };

  /// `scenario` and `display` must outlive the recorder. Throws text::OutputError.
  Recorder(const scenario::Scenario& scenario, const std::filesystem::path& folder,
           StatusDisplay& display);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder();

  void add(const Row& row);
  void add(const Inputs& inputs);
  void add(const MeasuredPose& pose);
  /// Only in a run that takes goals.
  void add(const GoalEvent& event);
  /// For one of the scenario's devices, by its plugin's kind.
  Tap tap(std::string_view kind);

  // For the threads of the lidar, the map and the goals. These lock and allocate.
  void add_refusal(const GoalEvent& event);
  record::LiveRecord& live();

  /// Why records are being lost; empty while they are not.
  std::string_view failure() const;

  /// Writes what is left and closes the files. The score is of the rows, up to the first outcome.
  metrics::Summary finish();
  /// After that: what became of the goals. It is empty unless the run takes goals.
  std::string goal_tally() const;

 private:
  class Writer;
  std::unique_ptr<Writer> writer_;
};

}  // namespace vfnav::hardware
