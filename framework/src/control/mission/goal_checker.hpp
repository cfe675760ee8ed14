// Decides whether a goal has been reached, and when a stop must be commanded in order to reach it.
#pragma once

#include <optional>

#include "control/decision.hpp"
#include "control/mission/travel_view.hpp"

namespace vfnav::control {

/// It stands still, and no command is on its way that would move it again.
inline bool at_rest(const Estimate& estimate) {
  return estimate.standing && std::abs(estimate.ahead.speed) < rest_speed;
}

class GoalChecker {
 public:
  /// With `stops_count_at_rest`, a goal whose speed is 0 counts only once the vehicle is at rest.
  GoalChecker(const Goal& goal, bool stops_count_at_rest)
      : goal_(goal),
        goal_forward_(unit_vector(goal.pose.heading)),
        needs_rest_(stops_count_at_rest && goal.speed == 0) {}

  const Goal& goal() const { return goal_; }

  /// If the goal has been reached since the pose `previous`: how far through that step it was.
  std::optional<double> reached(const Pose& previous, const Estimate& estimate) const;

  /// From now on the goal also counts when it is passed within `tolerance`.
  void allow_passing(const std::optional<Tolerance>& tolerance) { passing_ = tolerance; }

  /// To or from the travel view of a vehicle in reverse.
  void turn_around() {
    goal_ = turned_around(goal_);
    goal_forward_ = -goal_forward_;
  }

  /// Within the tolerance for passing, whichever way the vehicle is going.
  bool is_near(const Estimate& estimate) const;

  /// The goal is abreast of the vehicle or behind it, and outside the tolerance.
  bool is_behind(const State& state) const;

  /// `pose` is so far from the goal that noise cannot count one pass through it twice.
  bool has_left(const Pose& pose) const;

  /// A stop commanded now ends abreast of the goal, and within its tolerance. With `last_chance`,
  /// abreast of the goal is enough. `period` is the tick's, in s.
  bool must_stop_now(const Estimate& estimate, double period, bool last_chance);

  /// For a vehicle at rest outside the tolerance: driving a little further may still reach it.
  bool stopped_short(const State& state) const;

  /// Where a stop has just failed, another is tried only if it is sure to succeed.
  void note_failed_stop(Vec2 position) { failed_stop_ = position; }

 private:
  std::optional<double> passed(const Pose& previous, const Estimate& estimate) const;
  bool is_inside(const Estimate& estimate) const;
  Goal narrowed(const Tolerance& tolerance, const PoseError& uncertainty) const;
  double distance_ahead(const State& state) const {
    return dot(goal_.pose.position - state.pose.position, state.forward);
  }

  Goal goal_;
  Vec2 goal_forward_;
  bool needs_rest_;
  std::optional<Tolerance> passing_;
  std::optional<Vec2> failed_stop_;
};

}  // namespace vfnav::control
