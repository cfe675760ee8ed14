// The control thread's stages: wait for the devices, then either watch them, or engage, drive and
// stop. Once the chassis has been asked for control, every way out leads through the stop.
#pragma once

#include "hardware/bulletin.hpp"
#include "hardware/deadline_timer.hpp"
#include "hardware/hazards.hpp"
#include "hardware/obedience.hpp"
#include "metrics/histogram.hpp"

namespace vfnav::hardware {

class Loop {
 public:
  /// The arguments must outlive the loop. Throws InputError.
  Loop(const scenario::Scenario& scenario, Recorder& recorder, Watchdog& watchdog,
       Bulletin& bulletin);

  /// On the control thread.
  void run(bool armed);

  /// On the watchdog's thread, in place of the rest of `run`.
  void take_over(Watchdog::Part stuck);

  /// On the planner's thread, again and again.
  void plan();

  // Once the run is over.
  void close() { rig_.close(); }
  /// Adds what only the loop knows to the score of the records.
  void complete(metrics::Summary& summary) const;
  /// A dry run's.
  const std::string& findings() const { return findings_; }

 private:
  /// What the last wake-up was for. With neither, it was only for input.
  struct Due {
    bool tick = false;
    bool command = false;
  };

  bool wait_for_devices(bool armed);
  std::string why_not_ready(bool armed);
  void watch();
  bool engage();
  void drive();
  void tick();
  void stop();

  void begin(std::string_view stage);
  Due wake();
  bool ended(Outcome outcome, std::string reason);
  bool must_end(std::string hazard);
  bool planner_is_stuck() const;
  void record_idle_row();
  std::string stop_verdict() const;

  const scenario::Scenario* scenario_;
  const scenario::Hardware* hardware_;
  Recorder* recorder_;
  Bulletin* bulletin_;
  Rig rig_;
  const Senses* senses_;
  Hazards hazards_;
  Obedience obedience_;
  control::Controller controller_;
  std::atomic<double> planning_since_ = unlimited;

  // The timer beats at the pace of the ticks or of the chassis, whichever is faster.
  std::int64_t beats_per_tick_;
  std::int64_t beats_per_command_;
  double beat_period_;
  std::optional<DeadlineTimer> timer_;
  std::int64_t beat_ = 0;
  std::int64_t ticks_dropped_ = 0;  ///< just before this wake-up
  std::chrono::nanoseconds lateness_{};
  double pause_ = 0;  ///< s between the last two wake-ups

  std::string_view stage_;
  double stage_began_ = 0;
  double status_due_ = 0;
  std::optional<double> epoch_;  ///< the first row's time
  control::Decision last_;

  bool has_asked_for_control_ = false;
  std::optional<Outcome> outcome_;
  std::string reason_;
  std::optional<double> stop_began_;
  std::optional<bool> stop_confirmed_;
  std::string findings_;
  std::int64_t missed_ticks_ = 0;
  metrics::Histogram latencies_;
  metrics::Histogram latenesses_;
};

}  // namespace vfnav::hardware
