// scans.csv and plans.csv: what the lidar saw and what was planned, in bounded size.
#pragma once

#include <filesystem>
#include <mutex>
#include <vector>

#include "record/even_sample.hpp"
#include "scenario/scenario.hpp"
#include "vfnav/perception.hpp"

namespace vfnav::record {

/// Its obstacles or its goals can change during the run, so its plans cannot be made again.
inline bool is_live(const scenario::Scenario& scenario) {
  return scenario.lidar || scenario.takes_maps || scenario.takes_goals;
}

struct RecordedScan {
  double time = 0;         ///< s, as in log.csv
  Pose lidar{};            ///< in the world, where the controller took it to be
  double first_angle = 0;  ///< rad, as in Scan
  double angle_step = 0;   ///< rad
  double max_range = 0;    ///< m
  /// m. `max_range` where the beam met nothing, 0 for an obstacle that was too near to measure, and
  /// NaN where the beam tells nothing.
  std::vector<float> ranges{};
};

struct RecordedPlan {
  std::int64_t number = 0;   ///< counted from 0, with those that were not kept
  double time = 0;           ///< s: when the vehicle began to follow it
  double until = unlimited;  ///< s: when the next one replaced it
  std::vector<Vec2> points{};
};

/// It keeps an even sample of the whole run in memory, which takes under 5 MB. Any thread but the
/// tick's may call it: every function locks and allocates.
class LiveRecord {
 public:
  static constexpr std::size_t most_scans = 1024;
  static constexpr std::size_t most_beams = 720;
  static constexpr std::size_t most_plans = 256;
  static constexpr std::size_t most_plan_points = 400;

  /// It writes only the files that `scenario` calls for, so none unless that is live.
  LiveRecord(std::filesystem::path folder, const scenario::Scenario& scenario);

  /// `vehicle` is the estimated pose at `scan.time`, which is on the clock of log.csv.
  void add_scan(const Scan& scan, const Pose& vehicle);

  /// For a decision that has a plan: its time, and Controller::planned_path. A path that is null,
  /// or was added before, is ignored.
  void add_plan(double time, const std::shared_ptr<const control::PlannedPath>& path);

  /// Replaces each file in one step. Call it at the end, and now and then if the process might be
  /// killed. Throws text::OutputError.
  void save() const;

 private:
  std::filesystem::path folder_;
  bool has_scans_;
  bool has_plans_;
  mutable std::mutex mutex_;
  EvenSample<RecordedScan> scans_{most_scans};
  EvenSample<RecordedPlan> plans_{most_plans};
  std::optional<std::int64_t> last_serial_;
};

// In live_reader.cpp. Both throw InputError for a file that is missing or damaged.
std::vector<RecordedScan> read_scans(const std::filesystem::path& file);
std::vector<RecordedPlan> read_plans(const std::filesystem::path& file);

}  // namespace vfnav::record
