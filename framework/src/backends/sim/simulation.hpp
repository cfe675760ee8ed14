// One scenario in simulation, a tick at a time. It touches no file and keeps no trajectory.
#pragma once

#include "metrics/histogram.hpp"
#include "metrics/plan_error.hpp"
#include "metrics/scorecard.hpp"
#include "sim/simulator.hpp"

namespace vfnav::sim {

class Simulation {
 public:
  /// `scenario` must outlive the simulation.
  explicit Simulation(const scenario::Scenario& scenario);

  /// Plans if the last tick asked for it, moves the vehicle on, and ticks. The tick's duration goes
  /// to `latency`. The run is over once the decision has an outcome.
  const control::Decision& step(metrics::Histogram* latency = nullptr);

  /// At the last tick.
  const metrics::Motion& truth() const { return simulator_.truth(); }
  const control::Observation& sensed() const { return simulator_.sensed(); }
  const control::Controller& controller() const { return controller_; }

  /// Before there is an outcome, the run counts as interrupted.
  metrics::Summary summary() const;

 private:
  void advance_among_obstacles(double time, map::SweptClearance& clearance);
  void measure_plan_error(metrics::PlanError& error, const control::Decision& decision);

  double rate_;
  std::string_view engine_name_;
  Simulator simulator_;
  control::Controller controller_;
  metrics::Scorecard scorecard_;
  std::optional<metrics::PlanError> plan_error_;  ///< if the field plans a path to waypoints
  std::int64_t ticks_ = 0;
};

}  // namespace vfnav::sim
