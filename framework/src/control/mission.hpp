// Takes the waypoints in order, and decides when each has been reached.
#pragma once

#include <cstdint>
#include <optional>

#include "control/approach.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::control {

class Mission {
 public:
  enum class Phase {
    driving,
    stopping,  ///< a stop is commanded; the vehicle is not yet at rest
    pausing,
    finished,
    missed  ///< the approaches are used up
  };

  /// `plan` must outlive the mission. `period` is the tick's, in s.
  Mission(const scenario::Mission& plan, double period);

  /// Moves on by one tick, and reports each arrival exactly once.
  std::optional<Arrival> update(double time, const Estimate& estimate);

  /// For each tick at which the field leads to the present goal. `remaining` is its sample's.
  void watch_approach(const State& state, double remaining, double turn_radius) {
    if (plan_->path) {
      path_remaining_ = remaining;
      // No way from the goal's pose back to it is as short as this.
      may_arrive_ =
          remaining < pi * turn_radius + goal_.tolerance.position || approaches_.used_up();
    }
    if (phase_ == Phase::driving && !must_leave_first_) {
      approaches_.watch(state, remaining, turn_radius);
    }
  }

  /// Whether a new plan would only spoil the end of this approach.
  bool keeps_course(const Estimate& estimate) const;

  /// An aircraft that crosses its waypoint while not level with it goes round.
  void set_level(bool level) { level_ = level; }

  Phase phase() const { return phase_; }
  int waypoint() const { return waypoint_; }
  const Goal& goal() const { return goal_; }
  const Approaches& approaches() const { return approaches_; }
  /// m of `mission.path` still to drive, once that has begun.
  std::optional<double> path_remaining() const { return path_remaining_; }
  bool on_first_leg() const { return legs_left_ == plan_->legs(); }
  /// Rises with every leg and every new approach, each of which needs its own plan.
  std::int64_t attempt() const { return attempt_; }
  /// When the mission began or the vehicle last left a stop.
  double set_off_time() const { return set_off_time_; }

 private:
  std::optional<double> watch_for_entry(const Estimate& estimate);
  std::optional<double> watch_for_rest(const Estimate& estimate) const;
  void watch_stop(double time, const Estimate& estimate);
  Goal surely(const Estimate& estimate) const;
  void go_round();
  Arrival arrive(double time, double fraction);
  void begin_next_leg(double time);

  const scenario::Mission* plan_;
  double period_;
  bool stops_count_at_rest_;
  std::int64_t legs_left_;

  Phase phase_ = Phase::driving;
  int waypoint_ = 0;
  Goal goal_;
  std::int64_t attempt_ = 0;
  Approaches approaches_;
  bool may_arrive_;  ///< not while a path passes over its own end
  std::optional<double> path_remaining_;
  bool must_leave_first_ = false;
  bool level_ = true;
  double set_off_time_ = 0;
  double pause_end_ = 0;
  std::optional<Pose> previous_pose_;
  std::optional<Vec2> failed_stop_;
};

}  // namespace vfnav::control
