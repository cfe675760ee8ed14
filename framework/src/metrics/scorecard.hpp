// Scores a run from what happened, a tick at a time, never from a plugin's word.
#pragma once

#include "metrics/motion.hpp"
#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::metrics {

class Scorecard {
 public:
  /// `setup` must outlive the scorecard.
  explicit Scorecard(const scenario::Setup& setup) : setup_(&setup) {}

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
