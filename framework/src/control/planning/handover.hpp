// Bridges the time from a new mission to its first plan, for a vehicle that is moving.
//
// The vehicle keeps to the old plan meanwhile. If plans have been arriving late, the new one is
// made from where the vehicle will be by then, and is taken up only at that time, so that the two
// join. A field that plans no path cannot join the old one, so the steering is ramped over to it.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace vfnav::control {

/// All times are in s.
class Handover {
 public:
  /// `ramp_step` is the most, in 1/m, by which the curvature changes in one tick of the ramp.
  explicit Handover(double ramp_step) : ramp_step_(ramp_step) {}

  /// `under_way`: the vehicle moves along a plan. Further missions do not prolong the wait.
  void begin(double time, bool under_way) {
    if (!under_way) {
      serves_until_ = time;
    } else if (!serves_until_) {
      serves_until_ = time + longest_wait;
    }
    due_ = time;
  }
  /// The mission has its plan.
  void finish(double time) {
    is_ramping_ = is_ramping_ || old_plan_serves(time);
    serves_until_.reset();
  }

  /// The curvature to command after `previous`. The ramp ends once it has caught up with `asked`.
  double ramped(double asked, double previous) {
    if (!is_ramping_) return asked;
    is_ramping_ = std::abs(asked - previous) > ramp_step_;
    return std::clamp(asked, previous - ramp_step_, previous + ramp_step_);
  }

  bool is_under_way() const { return serves_until_.has_value(); }
  bool old_plan_serves(double time) const { return time < serves_until_; }

  /// How far ahead a plan that is requested at `time` should begin.
  double lead(double time) const {
    return old_plan_serves(time) ? std::min(lateness_, *serves_until_ - time) : 0;
  }
  /// A prompt plan would be ready at `next_tick`. This one begins `lead` later.
  void note_request(double next_tick, double lead) {
    expected_at_ = next_tick;
    due_ = lead > 0 ? next_tick + lead : 0;
  }
  /// For each tick at which the planner's result is ready.
  bool is_due(double time) {
    constexpr double memory = 0.9;  // for each plan, so that one slow plan is forgotten in time
    constexpr double rounding = 1e-6;
    if (const std::optional<double> expected = std::exchange(expected_at_, std::nullopt)) {
      const double lateness = std::min(time - *expected, longest_wait);
      lateness_ = std::max(lateness > rounding ? lateness : 0, memory * lateness_);
    }
    return time >= due_ - rounding;
  }

 private:
  static constexpr double longest_wait = 0.5;  ///< the slowest plans on a large map take 0.4 s

  double ramp_step_;
  bool is_ramping_ = false;
  std::optional<double> serves_until_;
  std::optional<double> expected_at_;
  double due_ = 0;
  double lateness_ = 0;
};

}  // namespace vfnav::control
