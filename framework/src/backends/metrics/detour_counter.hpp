// What obstacles that appeared during a run have cost: new plans, and time spent waiting.
#pragma once

#include "control/decision.hpp"

namespace vfnav::metrics {

class DetourCounter {
 public:
  /// `duration` is the s since the tick before. True if this tick's plan replaced one that still
  /// led to the goal, unlike the first plan for a goal.
  bool add(const control::Decision& decision, double duration) {
    using enum control::Activity;
    if (activity_ == waiting) waiting_time_ += duration;
    activity_ = decision.activity;
    const bool is_replan = decision.plan && has_plan_;
    if (is_replan) ++replans_;
    if (decision.plan) has_plan_ = true;
    if (activity_ == idle || activity_ == planning) has_plan_ = false;
    return is_replan;
  }

  int replans() const { return replans_; }
  double waiting_time() const { return waiting_time_; }  ///< s

 private:
  control::Activity activity_ = control::Activity::planning;
  bool has_plan_ = false;
  int replans_ = 0;
  double waiting_time_ = 0;
};

}  // namespace vfnav::metrics
