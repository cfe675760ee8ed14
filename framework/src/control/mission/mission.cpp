#include "control/mission/mission.hpp"

#include <utility>

namespace vfnav::control {

Mission::Mission(std::shared_ptr<const MissionSpec> spec, double period)
    : spec_(std::move(spec)), period_(period), goal_checker_({}, true), progress_({}, 0) {
  begin_leg(0);
}

void Mission::start_from(const Pose& pose) {
  origin_ = pose;
  begin_leg(0);
}

void Mission::replace(std::shared_ptr<const MissionSpec> spec, double time) {
  spec_ = std::move(spec);
  start_time_ = departure_time_ = time;
  start_from(previous_pose_.value_or(origin_));
}

std::optional<Arrival> Mission::update(double time, const Estimate& estimate, bool at_altitude) {
  std::optional<Arrival> arrival;
  switch (phase_) {
    case Phase::leaving:
      if (goal_checker_.has_left(estimate.now.pose)) phase_ = Phase::approaching;
      break;
    case Phase::approaching:
    case Phase::stopping:
      arrival = check_goal(time, estimate, at_altitude);
      break;
    case Phase::following_path:  // `track_progress` leads out of it
    case Phase::pausing:
    case Phase::finished:
    case Phase::missed:
      break;
  }
  // Apart from the rest, so that a waypoint with no pause costs no tick.
  if (phase_ == Phase::pausing && time >= pause_end_ - 1e-9) begin_next_leg(time);
  previous_pose_ = estimate.now.pose;
  return arrival;
}

std::optional<Arrival> Mission::check_goal(double time, const Estimate& estimate,
                                           bool at_altitude) {
  const auto fraction = goal_checker_.reached(previous_pose_.value_or(estimate.now.pose), estimate);
  if (fraction && at_altitude) {
    phase_ = leg_ + 1 == spec_->legs() ? Phase::finished : Phase::pausing;
    pause_end_ = time + spec_->waypoints[waypoint_].pause;
    return Arrival{.waypoint = waypoint_,
                   .fraction = *fraction,
                   .approaches = progress_.approaches_on_arrival()};
  }
  if (fraction) {
    // Going round to climb is no miss, so it uses up no approach.
    phase_ = Phase::leaving;
    progress_.abandon();
    ++attempt_;
  } else if (progress_.used_up()) {
    phase_ = goal().speed == 0 && !at_rest(estimate) ? Phase::stopping : Phase::missed;
  } else if (phase_ == Phase::stopping) {
    if (at_rest(estimate)) judge_stop(time, estimate);
  } else if (goal().speed == 0) {
    const bool last_chance = progress_.on_final_approach() && progress_.on_last_attempt();
    if (goal_checker_.must_stop_now(estimate, period_, last_chance)) phase_ = Phase::stopping;
  }
  return std::nullopt;
}

/// The vehicle has come to rest outside the tolerance.
void Mission::judge_stop(double time, const Estimate& estimate) {
  phase_ = Phase::approaching;
  if (goal_checker_.stopped_short(estimate.now)) return;
  progress_.fail(error_from(goal().pose, estimate.now.pose));
  goal_checker_.note_failed_stop(estimate.now.pose.position);
  if (progress_.used_up()) phase_ = Phase::missed;
  departure_time_ = time;
  ++attempt_;
}

void Mission::track_progress(const State& state, double remaining, double turn_radius) {
  if (spec_->path) path_remaining_ = remaining;
  if (phase_ != Phase::following_path && phase_ != Phase::approaching) return;
  if (spec_->path) {
    // No way from the goal's pose back to it is as short as half a turn.
    const bool near_end = remaining < pi * turn_radius + goal().tolerance.position;
    phase_ = near_end || progress_.used_up() ? Phase::approaching : Phase::following_path;
  }
  progress_.update(state, remaining, turn_radius);
}

bool Mission::must_keep_plan(const Estimate& estimate) const {
  if (phase_ == Phase::stopping) return true;
  if (!progress_.on_final_approach()) return false;
  // The prediction passes the goal before the vehicle does.
  const auto before_goal = [&](const State& state) {
    return dot(goal().pose.position - state.pose.position, state.forward) > 0;
  };
  return progress_.on_last_attempt() || (before_goal(estimate.now) && !before_goal(estimate.ahead));
}

void Mission::begin_leg(std::int64_t leg) {
  leg_ = leg;
  waypoint_ = spec_->waypoint_of(leg);
  goal_checker_ = GoalChecker(spec_->goal(waypoint_, origin_), spec_->stops_count_at_rest);
  progress_ = ProgressChecker(goal(), spec_->approaches);
  path_remaining_.reset();
  phase_ = spec_->path ? Phase::following_path : Phase::approaching;
  ++attempt_;
}

void Mission::begin_next_leg(double time) {
  const Goal reached = goal();
  begin_leg(leg_ + 1);
  if (reached.speed == 0) departure_time_ = time;
  const bool same_goal = error_from(goal().pose, reached.pose).within(goal().tolerance);
  if (phase_ == Phase::approaching && goal().speed > 0 && same_goal) phase_ = Phase::leaving;
}

}  // namespace vfnav::control
