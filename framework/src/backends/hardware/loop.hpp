// The hardware loop, as a state machine over the stages of stage.hpp. Each stage has one function,
// which handles one wake-up and gives the next stage.
#pragma once

#include "hardware/devices.hpp"
#include "hardware/dry_run.hpp"
#include "hardware/run_outcome.hpp"
#include "hardware/schedule.hpp"
#include "hardware/status_display.hpp"

namespace vfnav::hardware {

class Loop {
 public:
  /// The arguments must outlive the loop. Throws InputError.
  Loop(const scenario::Scenario& scenario, bool armed, Recorder& recorder, Watchdog& watchdog,
       StatusDisplay& display);

  /// On the control thread, until the run is finished.
  void run();

  /// On the watchdog's thread, in place of the rest of `run`.
  void take_over(Watchdog::Part stuck);

  /// On the planner's thread, again and again.
  void plan();

  // Once the run is over.
  void close() { devices_.close(); }
  /// Adds what only the loop knows to the score of the records.
  void report(metrics::Summary& summary) const;
  /// A dry run's; otherwise empty.
  std::string findings() const;

 private:
  Stage step();
  void enter(Stage stage);

  Stage connect();
  Stage wait_for_devices();
  Stage watch(const Schedule::Wakeup& wakeup);
  Stage engage(const Schedule::Wakeup& wakeup);
  Stage drive(const Schedule::Wakeup& wakeup);
  Stage stop(const Schedule::Wakeup& wakeup);

  Stage end(Outcome outcome, const Reason& reason);
  Stage fail(const Reason& reason) { return end(Outcome::fault, reason); }
  Reason check_readiness();
  Reason check_threads(const Schedule::Wakeup& wakeup) const;
  Stage tick(const Schedule::Wakeup& wakeup);
  void begin_stop();
  bool send_stop();
  void record_idle_row();
  const SensorState& sensors() const { return devices_.sensors(); }
  double time_in_stage() const { return sensors().now - stage_began_; }

  const scenario::Scenario* scenario_;
  bool armed_;
  Recorder* recorder_;
  StatusDisplay* display_;
  Devices devices_;
  SafetyChecks checks_;
  control::Controller controller_;
  Schedule schedule_;

  Stage stage_ = Stage::connecting;
  double stage_began_ = 0;       ///< s, on the monotonic clock
  std::optional<double> epoch_;  ///< likewise: the time of the log's first row
  control::Decision last_row_;
  std::atomic<double> planning_since_ = unlimited;

  RunOutcome outcome_;
  DryRunFindings findings_;
  TickTiming timing_;
};

}  // namespace vfnav::hardware
