// Keeps a hardware run's records on a thread of its own, so that a slow disk never delays a tick.
#pragma once

#include <memory>

#include "hardware/input_writer.hpp"
#include "metrics/motion.hpp"
#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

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

  /// `scenario` must outlive the recorder. Throws text::OutputError.
  Recorder(const scenario::Scenario& scenario, const std::filesystem::path& folder);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder();

  void add(const Row& row);
  void add(const Inputs& inputs);
  void add(const MeasuredPose& pose);
  Tap chassis_tap();
  Tap pose_tap();

  /// Why records are being lost; empty while they are not.
  std::string_view failure() const;

  /// Writes what is left and closes the files. The score is of the rows, up to the first outcome.
  metrics::Summary finish();

 private:
  class Writer;
  std::unique_ptr<Writer> writer_;
};

}  // namespace vfnav::hardware
