// Simulates the mission from the measured pose before the vehicle moves, to see whether its path
// keeps to the geofence. That works for any field and law, because it asks them for nothing new.
#pragma once

#include "hardware/live_sources.hpp"
#include "hardware/planner_watch.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::hardware {

/// The control thread asks for it once, and the planner's thread does it.
class Rehearsal {
 public:
  struct Result {
    Reason refusal{};  ///< why the mission must not start
    Reason warning{};  ///< set if there was no time to rehearse all of it
  };

  /// `scenario` must have hardware, and outlive this, like `sources`.
  Rehearsal(const scenario::Scenario& scenario, const LiveSources& sources)
      : scenario_(&scenario), sources_(&sources), fence_(scenario.geofence()) {}

  // For the control thread. None of these waits or allocates.
  bool is_needed() const { return fence_ != nullptr; }
  void request(const control::Observation& start);
  void cancel() { cancelled_ = true; }
  /// Null until it is ready.
  const Result* result() const { return status_ == Status::ready ? &result_ : nullptr; }

  /// For the planner's thread: rehearses, if that has been asked for. Each simulated tick is one
  /// job for `watch`.
  void serve(PlannerWatch& watch);

 private:
  enum class Status { idle, requested, ready };

  Result simulate(PlannerWatch& watch) const;

  const scenario::Scenario* scenario_;
  const LiveSources* sources_;
  std::shared_ptr<const control::Geofence> fence_;
  control::Observation start_;
  Result result_;
  std::atomic<Status> status_ = Status::idle;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace vfnav::hardware
