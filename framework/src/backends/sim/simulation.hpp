// One scenario in simulation, a tick at a time. It touches no file and keeps no trajectory.
#pragma once

#include "metrics/histogram.hpp"
#include "metrics/plan_error.hpp"
#include "metrics/scorecard.hpp"
#include "sim/simulator.hpp"

namespace vfnav::process {
struct Crash;
}

namespace vfnav::sim {

class HiddenObstacles;
class Lidar;

class Simulation {
 public:
  /// `scenario` must outlive the simulation.
  explicit Simulation(const scenario::Scenario& scenario);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Plans if the last tick asked for it, moves the vehicle on, ticks, and scans if that is due.
  /// The tick's duration goes to `latency`. The run is over once the decision has an outcome.
  const control::Decision& step(metrics::Histogram* latency = nullptr);

  /// At the last tick.
  const metrics::Motion& truth() const { return simulator_.truth(); }
  const control::Observation& sensed() const { return simulator_.sensed(); }
  const control::Controller& controller() const { return controller_; }
  /// Null if the lidar has given none.
  const Scan* newest_scan() const;
  /// m to the nearest of `sim.obstacles`, as `min_clearance` measures it; unlimited without any.
  double hidden_distance() const;

  /// Before there is an outcome, the run counts as interrupted.
  metrics::Summary summary() const;

  /// For a process::CrashNote about this simulation: names the plugin that was called last.
  void blame(process::Crash& crash) const;

 private:
  enum class Stage { planning, motion, tick, scoring };

  void advance_among_obstacles(double time);
  void scan_if_due(double time);
  void measure_plan_error(metrics::PlanError& error, const control::Decision& decision);

  const scenario::Scenario* scenario_;
  double rate_;
  Simulator simulator_;
  control::Controller controller_;
  metrics::Scorecard scorecard_;
  std::optional<metrics::PlanError> plan_error_;  ///< if the field plans a path to waypoints
  std::unique_ptr<Lidar> lidar_;                  ///< null if there is none
  std::unique_ptr<HiddenObstacles> hidden_;       ///< likewise
  std::optional<metrics::Contact> contact_;
  std::int64_t ticks_ = 0;
  Stage stage_ = Stage::planning;
};

}  // namespace vfnav::sim
