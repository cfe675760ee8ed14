// The mission as a state machine over its queue of goals.
//
//                 each new leg starts in one of these three
//   following_path ◄──► approaching ◄── leaving ◄── (reached at the wrong altitude)
//                        │   ▲
//                        ▼   │ stopped short, or failed with approaches left
//                       stopping
//
//   approaching or stopping ──► pausing ──► the next leg     the goal is reached
//                           ──► finished                     the last goal is reached
//                           ──► missed                       the approaches are used up
//
// A mission that has only a duration stays in `without_goal`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "control/mission/goal_checker.hpp"
#include "control/mission/mission_spec.hpp"
#include "control/mission/progress_checker.hpp"

namespace vfnav::control {

class Mission {
 public:
  enum class Phase {
    following_path,  ///< far from the reference path's end, which it may cross on the way
    leaving,         ///< the goal counts only after the vehicle has left its tolerance
    approaching,
    stopping,  ///< a stop is commanded; the vehicle is not yet at rest
    pausing,
    finished,
    missed,
    without_goal
  };

  /// `period` is the tick's, in s. A vehicle with a slow `response` may stand for longer.
  Mission(std::shared_ptr<const MissionSpec> spec, double period, const Response& response = {});

  /// Before the first update: where the vehicle really is.
  void start_from(const Pose& pose);

  /// Drops the goals that are left, and starts on those of `spec` at `time`, from `state`.
  void replace(std::shared_ptr<const MissionSpec> spec, double time, const State& state);

  /// Moves on by one tick, and reports each arrival exactly once. An aircraft that is not
  /// `at_altitude` when it reaches its waypoint goes round.
  std::optional<Arrival> update(double time, const Estimate& estimate, bool at_altitude);

  /// For each tick at which the field leads to the present goal. A vehicle that `is_held` stands
  /// for a good reason, so it has not stalled.
  void track_progress(const State& state, const FieldSample& sample, bool is_held = false);

  /// The field now leads through `series`, which begins with leg `first`.
  void adopt_plan(std::int64_t first, const Series& series);

  /// For a plan with segments, before each update. While `in_reverse`, every state that the mission
  /// is given, and `goal`, are in the travel view.
  void follow_manoeuvre(bool in_reverse, PlanPart part);

  /// The field has given up its way into the goal, for a plan that begins with a manoeuvre.
  void note_new_manoeuvre();

  /// Half of the plan's goals are reached, and the mission goes on past its last without a stop.
  bool needs_longer_plan(const State& state) const {
    return leg_ >= renew_from_ && may_renew(state);
  }

  /// A new plan would only spoil the end of this approach.
  bool must_keep_plan(const Estimate& estimate) const;

  /// What the field must be planned for, from `start`.
  Leg leg_from(const State& start, const Limits& limits) const {
    return spec_->leg(leg_, origin_, start, limits, path_remaining_);
  }

  const std::shared_ptr<const MissionSpec>& spec() const { return spec_; }
  /// The pose from which the mission began.
  const Pose& origin() const { return origin_; }
  Phase phase() const { return phase_; }
  std::int64_t leg() const { return leg_; }
  int waypoint() const { return waypoint_; }
  const Goal& goal() const { return goal_checker_.goal(); }
  const ProgressChecker& progress() const { return progress_; }
  /// The last approach failed because the vehicle stood still.
  bool stalled() const { return stalled_; }
  /// Rises whenever a new plan is needed: for a leg beyond the present plan, or a new approach.
  std::int64_t attempt() const { return attempt_; }
  /// When the mission began.
  double start_time() const { return start_time_; }
  /// s of its duration that are left at `time`; unlimited if it has none.
  double time_left(double time) const {
    return spec_->duration ? start_time_ + *spec_->duration - time : unlimited;
  }
  /// When the mission began or the vehicle last left a stop.
  double departure_time() const { return departure_time_; }

 private:
  static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

  std::optional<Arrival> check_goal(double time, const Estimate& estimate, bool at_altitude);
  void count_further_arrivals(Arrival& arrival, double time, const Estimate& estimate);
  void fail_approach(const Pose& pose);
  bool may_renew(const State& state) const;
  void plan_again();
  void check_stop(double time, const Estimate& estimate, bool manoeuvring);
  void judge_stop(double time, const Estimate& estimate);
  void begin_leg(std::int64_t leg);
  void begin_next_leg(double time);

  std::shared_ptr<const MissionSpec> spec_;
  double period_;
  double stall_time_;     ///< s of standing near the goal that end an approach
  bool stalled_ = false;  ///< the last approach ended so
  double start_time_ = 0;
  Pose origin_;

  Phase phase_ = Phase::approaching;
  std::int64_t leg_ = 0;
  int waypoint_ = 0;
  GoalChecker goal_checker_;
  ProgressChecker progress_;
  std::int64_t attempt_ = 0;

  // The present plan leads from the first of these legs to the second.
  std::int64_t first_planned_ = 0;
  std::int64_t last_planned_ = -1;
  std::int64_t renew_from_ = never;
  double turn_radius_ = 0;  ///< m; 0 until there is a plan
  int goals_passed_ = 0;    ///< as the field last said
  bool in_reverse_ = false;
  PlanPart part_ = PlanPart::last_segment;

  std::optional<double> path_remaining_;  ///< m of the reference path, once that has begun
  double departure_time_ = 0;
  double pause_end_ = 0;
  std::optional<Pose> previous_pose_;
};

}  // namespace vfnav::control
