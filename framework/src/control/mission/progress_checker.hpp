// Follows the approaches to one waypoint, and tells when they have failed too often.
#pragma once

#include "control/decision.hpp"
#include "control/mission/travel_view.hpp"

namespace vfnav::control {

class ProgressChecker {
 public:
  /// With `max_approaches` of 0 they are never used up. A goal that is reached from
  /// `any_direction` is judged along the vehicle's own heading.
  ProgressChecker(const Goal& goal, int max_approaches, bool any_direction = false)
      : goal_(goal),
        goal_forward_(unit_vector(goal.pose.heading)),
        max_approaches_(max_approaches),
        any_direction_(any_direction) {}

  /// An approach fails when the vehicle drives past the goal, or when the field's `remaining`
  /// jumps because it now leads round again.
  void update(const State& state, double remaining, double turn_radius) {
    const Vec2 offset = state.pose.position - goal_.pose.position;
    const double reach = watched_radii * std::max(turn_radius, goal_.tolerance.position);
    const bool near = stage_ != Stage::away || given_up_ || dot(offset, offset) <= reach * reach;
    if (near) update_near_goal(state, remaining, reach);
  }

  /// Near the goal, the vehicle has stood still for `patience`. `duration` is the time since the
  /// last call. Both are in s.
  bool has_stalled(const State& state, double turn_radius, double duration, double patience) {
    if (std::abs(state.speed) > 10 * rest_speed) {
      standstill_ = {};
      return false;
    }
    return watch_standstill(state, turn_radius, duration) > patience;
  }

  /// Ends the present approach, `error` from the goal.
  void fail(const PoseError& error);

  /// Ends it without counting it.
  void abandon() {
    stage_ = Stage::away;
    standstill_ = {};
  }

  /// To or from the travel view of a vehicle in reverse.
  void turn_around() {
    goal_ = turned_around(goal_);
    goal_forward_ = -goal_forward_;
    abandon();
  }

  /// Made so far, the one under way included.
  int approaches() const { return approaches_; }
  /// An approach that the field gave up, and that arrives all the same, is still only one.
  int approaches_on_arrival() const { return given_up_ ? approaches_ - 1 : approaches_; }
  bool on_final_approach() const { return stage_ == Stage::final_approach; }
  bool on_last_attempt() const { return approaches_ == max_approaches_; }
  bool used_up() const { return used_up_; }
  /// Of the approach that failed last.
  const PoseError& error() const { return error_; }

 private:
  enum class Stage {
    away,
    facing_goal,    ///< near the goal, not yet past it, and within 60° of its heading
    final_approach  ///< and within a turning radius of the line into it
  };

  struct Standstill {
    double time = 0;      ///< s
    double distance = 0;  ///< m, by the measured speed
  };

  /// Turning radii from the goal. The last turn of any approach begins within this.
  static constexpr double watched_radii = 3;

  void update_near_goal(const State& state, double remaining, double reach);
  double watch_standstill(const State& state, double turn_radius, double duration);
  void note_pass(const PoseError& error);

  Goal goal_;
  Vec2 goal_forward_;
  int max_approaches_;
  bool any_direction_;
  int approaches_ = 1;
  Stage stage_ = Stage::away;
  bool given_up_ = false;  ///< counted as failed, though the vehicle has yet to pass or turn away
  bool used_up_ = false;
  Standstill standstill_;
  PoseError error_;
  double best_error_ = unlimited;  ///< the least so far, in tolerances
  int passes_since_best_ = 0;
};

}  // namespace vfnav::control
