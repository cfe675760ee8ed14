// The lidar, the map and the goals of a hardware run, as far as it has them, as the loop sees them.
#pragma once

#include "hardware/goal_feed.hpp"
#include "hardware/scan_feed.hpp"

namespace vfnav::hardware {

class LiveSources {
 public:
  /// All must outlive this. Throws InputError.
  LiveSources(const scenario::Scenario& scenario, control::Controller& controller,
              Recorder& recorder, StatusDisplay& display);

  /// Each needs a thread.
  const std::vector<Feed*>& feeds() const { return feeds_; }

  // For the control thread. None of these waits or allocates.
  /// At each wake-up.
  void show(const SensorState& sensors, const metrics::Motion& motion);
  /// `epoch` is t = 0, on the monotonic clock.
  void set_epoch(double epoch) { view_.epoch.set(epoch); }
  /// Lets the sources open, once the vehicle has been placed in the scenario's frame.
  void open(const SensorState& sensors);
  bool are_ready() const;
  /// One of them has failed.
  Reason check(double now) const;
  Reason check_scan_age(double now) const { return scans_ ? scans_->check_age(now) : Reason(); }
  /// `time` is the tick's.
  void before_tick(double time);
  /// It gives `decision` the number of its goal.
  void after_tick(control::Decision& decision);
  void end_run(Outcome outcome, double time);
  /// The last that came during the run.
  std::optional<Pose> goal() const { return desk_.goal(); }

  // For other threads.
  /// Puts the received map and the lidar's true mount into `scenario`.
  void complete(scenario::Scenario& scenario) const;
  /// Lines for a dry run's report.
  std::string report() const;
  /// Null if none has come.
  std::shared_ptr<const map::ObstacleMap> newest_map() const {
    return maps_ ? maps_->newest() : nullptr;
  }

 private:
  LoopView view_;
  GoalDesk desk_;
  std::optional<ScanFeed> scans_;
  std::optional<MapFeed> maps_;
  std::optional<GoalFeed> goals_;
  std::vector<Feed*> feeds_;
};

}  // namespace vfnav::hardware
