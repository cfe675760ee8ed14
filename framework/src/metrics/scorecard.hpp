// Scores a run from what happened, a tick at a time, never from a plugin's word.
#pragma once

#include "metrics/clearance_watch.hpp"
#include "metrics/motion.hpp"
#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::metrics {

class Scorecard {
 public:
  /// `setup` must outlive the scorecard.
  explicit Scorecard(const scenario::Setup& setup) : setup_(&setup) {
    if (setup.site) clearance_.emplace(*setup.site);
  }

  /// Null without obstacles. It may be shown a pose ahead of `add`, or between ticks.
  ClearanceWatch* clearance() { return clearance_ ? &*clearance_ : nullptr; }

  /// Ticks after the one with an outcome are not scored.
  void add(const Motion& motion, const control::Decision& decision);

  /// `reason` is the controller's. An arrival that `motion` does not bear out makes it `missed`.
  Summary summary(const std::string& reason) const;

 private:
  void integrate(const Motion& motion, double duration);
  void add_arrival(const Motion& motion, const control::Arrival& arrival, double time);
  double shortest_length() const;

  const scenario::Setup* setup_;
  Summary summary_;
  std::optional<Outcome> outcome_;
  std::optional<ClearanceWatch> clearance_;
  Pose start_;
  double turning_ = 0;      ///< ∫|κ| dt
  double moving_time_ = 0;  ///< s

  // Of the previous tick.
  double time_ = 0;
  Motion motion_;
  int waypoint_ = 0;
  bool saturated_ = false;
  bool guarded_ = false;
};

}  // namespace vfnav::metrics
