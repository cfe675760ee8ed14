// The hardware loop, as a state machine over the stages of stage.hpp. Each stage has one function,
// which handles one wake-up and gives the next stage. Nothing between a fault and the first stop
// allocates, takes a lock or writes to a file or a terminal.
#pragma once

#include "hardware/devices.hpp"
#include "hardware/dry_run.hpp"
#include "hardware/planner_watch.hpp"
#include "hardware/rehearsal.hpp"
#include "hardware/run_outcome.hpp"
#include "hardware/schedule.hpp"
#include "hardware/status_display.hpp"

namespace vfnav::hardware {

class Loop {
 public:
  /// What the loop shares with the other threads. All must outlive it.
  struct Services {
    Recorder* recorder = nullptr;
    StatusDisplay* display = nullptr;
    Watchdog* watchdog = nullptr;
    PlannerWatch* planner_watch = nullptr;
  };

  /// `scenario` must outlive the loop. Throws InputError.
  Loop(const scenario::Scenario& scenario, bool armed, const Services& services);

  /// On a control thread, until the run is finished. With `taken_over`, this thread stands in for
  /// one that failed so, and only stops the vehicle.
  void run(std::optional<Watchdog::Failure> taken_over) noexcept;

  /// On the planner's thread, again and again.
  void plan();

  /// Each of its feeds needs a thread.
  const LiveSources& sources() const { return sources_; }

  // Once the run is over.
  void close() { devices_.close(); }
  /// Adds what only the loop knows to the score of the records.
  void report(metrics::Summary& summary) const;
  /// A dry run's; otherwise empty.
  std::string findings() const;

 private:
  Stage step();
  void enter(Stage stage);

  Stage take_over(const Watchdog::Failure& failure);
  Stage connect();
  Stage wait_for_devices();
  Stage listen();
  Stage rehearse();
  Stage watch(const Schedule::Wakeup& wakeup);
  Stage engage(const Schedule::Wakeup& wakeup);
  Stage drive(const Schedule::Wakeup& wakeup);
  Stage stop(const Schedule::Wakeup& wakeup);

  Stage begin_rehearsal();
  Stage start(const Reason& refusal);
  Stage end(Outcome outcome, const Reason& reason);
  Stage fail(const Reason& reason) { return end(Outcome::fault, reason); }
  Reason check_standing_by() const;
  Reason check_readiness();
  Reason check_while_preparing();
  Reason check_other_threads() const;
  Reason check_pause(const Schedule::Wakeup& wakeup) const;
  Reason describe(const Watchdog::Failure& failure) const;
  Stage tick(const Schedule::Wakeup& wakeup);
  void begin_stop();
  bool send_stop();
  void record_idle_row();
  const SensorState& sensors() const { return devices_.sensors(); }
  double time_in_stage() const { return sensors().now - stage_began_; }

  const scenario::Scenario* scenario_;
  bool armed_;
  Services services_;
  Devices devices_;
  SafetyChecks checks_;
  control::Controller controller_;
  LiveSources sources_;
  Rehearsal rehearsal_;
  Schedule schedule_;

  Stage stage_ = Stage::connecting;
  double stage_began_ = 0;       ///< s, on the monotonic clock
  std::optional<double> epoch_;  ///< likewise: the time of the log's first row
  control::Decision last_row_;

  RunOutcome outcome_;
  DryRunFindings findings_;
  TickTiming timing_;
};

}  // namespace vfnav::hardware
