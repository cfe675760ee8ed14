// The last metres before a waypoint: how fast to close in, and whether an approach has failed.
#pragma once

#include "control/estimator.hpp"

namespace vfnav::control {

/// m/s: the most to ask for, so that a vehicle that is slow to brake still stops on `goal` when its
/// lags are a third longer than stated. `remaining` is the field's.
double braking_speed(const Estimate& estimate, const Goal& goal, double remaining,
                     const scenario::Setup& setup);

/// Counts the approaches to one waypoint.
class Approaches {
 public:
  /// `most` is mission.approaches.
  Approaches(const Goal& goal, int most)
      : goal_(goal), goal_forward_(unit_vector(goal.pose.heading)), most_(most) {}

  /// An approach fails when the vehicle drives past the goal, or when the field's `remaining`
  /// jumps because it now leads round again.
  void watch(const State& state, double remaining, double turn_radius) {
    const Vec2 offset = state.pose.position - goal_.pose.position;
    const double reach = 3 * std::max(turn_radius, goal_.tolerance.position);
    const bool near = behind_ || given_up_ || dot(offset, offset) <= reach * reach;
    if (near) watch_closely(state, remaining, reach);
  }

  /// Ends the present approach, `error` from the goal.
  void fail(const PoseError& error);

  /// Ends it without counting it.
  void break_off() { behind_ = closing_in_ = false; }

  int count() const { return count_; }
  /// An approach that the field gave up, and that arrives all the same, is still only one.
  int on_arrival() const { return given_up_ ? count_ - 1 : count_; }
  bool closing_in() const { return closing_in_; }
  bool on_the_last() const { return count_ == most_; }
  bool used_up() const { return used_up_; }
  /// Of the one that failed last.
  const PoseError& error() const { return error_; }

 private:
  void watch_closely(const State& state, double remaining, double reach);
  void note_pass(const PoseError& error);

  Goal goal_;
  Vec2 goal_forward_;
  int most_;
  int count_ = 1;
  bool behind_ = false;      ///< near the goal, not yet past it, and facing its way
  bool closing_in_ = false;  ///< and within a turning radius of its line
  bool given_up_ = false;    ///< counted as failed, though the vehicle has yet to pass or turn away
  bool used_up_ = false;
  PoseError error_;
  double best_ = unlimited;  ///< the least error so far, in tolerances
  int since_best_ = 0;
};

}  // namespace vfnav::control
