#include "control/mission/mission.hpp"

#include <utility>

namespace vfnav::control {

Mission::Mission(std::shared_ptr<const MissionSpec> spec, double period, const Response& response)
    : spec_(std::move(spec)),
      period_(period),
      // The 2 s leave time to find a dead band that is not stated.
      stall_time_(2 + 2 * (response.delay + response.speed_lag)),
      goal_checker_({}, true),
      progress_({}, 0) {
  begin_leg(0);
}

void Mission::start_from(const Pose& pose) {
  origin_ = pose;
  begin_leg(0);
}

void Mission::replace(std::shared_ptr<const MissionSpec> spec, double time, const State& state) {
  follow_manoeuvre(false, PlanPart::last_segment);
  spec_ = std::move(spec);
  start_time_ = time;
  if (std::abs(state.speed) < rest_speed) departure_time_ = time;  // a soft start is not repeated
  previous_pose_.reset();
  first_planned_ = 0;
  start_from(state.pose);
}

void Mission::adopt_plan(std::int64_t first, const Series& series) {
  first_planned_ = first;
  last_planned_ = first + series.count - 1;
  const bool goes_on =
      series.count > 1 && series.last.speed > 0 && last_planned_ + 1 < spec_->legs();
  renew_from_ = goes_on ? first + series.count / 2 : never;
  turn_radius_ = series.turn_radius;
  goals_passed_ = 0;
  goal_checker_.allow_passing(spec_->passing_tolerance(leg_, origin_, turn_radius_));
}

void Mission::follow_manoeuvre(bool in_reverse, PlanPart part) {
  part_ = part;
  if (std::exchange(in_reverse_, in_reverse) == in_reverse) return;
  goal_checker_.turn_around();
  progress_.turn_around();
  if (previous_pose_) previous_pose_ = turned_around(*previous_pose_);
}

void Mission::note_new_manoeuvre() {
  if (previous_pose_ && progress_.on_final_approach()) {
    progress_.fail(error_from(goal().pose, *previous_pose_));
  }
}

std::optional<Arrival> Mission::update(double time, const Estimate& estimate, bool at_altitude) {
  std::optional<Arrival> arrival;
  switch (phase_) {
    case Phase::leaving:
      if (!goal_checker_.has_left(estimate.now.pose)) break;
      phase_ = Phase::approaching;
      if (spec_->field_plans_ahead) plan_again();
      break;
    case Phase::approaching:
    case Phase::stopping:
      arrival = check_goal(time, estimate, at_altitude);
      break;
    case Phase::following_path:  // `track_progress` leads out of it
    case Phase::pausing:
    case Phase::finished:
    case Phase::missed:
    case Phase::without_goal:
      break;
  }
  // Apart from the rest, so that a waypoint with no pause costs no tick.
  if (phase_ == Phase::pausing && time >= pause_end_ - 1e-9) {
    begin_next_leg(time);
    if (arrival) count_further_arrivals(*arrival, time, estimate);
  }
  previous_pose_ = estimate.now.pose;
  return arrival;
}

std::optional<Arrival> Mission::check_goal(double time, const Estimate& estimate,
                                           bool at_altitude) {
  // Before its last segment, a plan may pass over its goal, or turn in place on it.
  const bool manoeuvring = leg_ == last_planned_ &&
                           (part_ == PlanPart::earlier_segment || part_ == PlanPart::turn_in_place);
  if (manoeuvring && (goal().speed > 0 || part_ == PlanPart::turn_in_place)) return std::nullopt;
  auto fraction = goal_checker_.reached(previous_pose_.value_or(estimate.now.pose), estimate);
  const bool left_behind = !manoeuvring && (leg_ < first_planned_ + goals_passed_ ||
                                            (part_ == PlanPart::end && leg_ < last_planned_));
  // A vehicle does not turn back for a waypoint that is near enough to count.
  if (!fraction && (!previous_pose_ || left_behind) && goal_checker_.is_near(estimate))
    fraction = 1;

  if (fraction && at_altitude) {
    phase_ = leg_ + 1 == spec_->legs() ? Phase::finished : Phase::pausing;
    pause_end_ = time + spec_->waypoints[waypoint_].pause;
    return Arrival{.waypoint = waypoint_,
                   .fraction = *fraction,
                   .approaches = progress_.approaches_on_arrival(),
                   .turn_radius = turn_radius_};
  }
  if (fraction) {
    // Going round to climb is no miss, so it uses up no approach.
    phase_ = Phase::leaving;
    progress_.abandon();
    if (!spec_->field_plans_ahead) plan_again();
  } else if (left_behind && (goal_checker_.is_behind(estimate.now) || at_rest(estimate))) {
    fail_approach(estimate.now.pose);
  } else {
    check_stop(time, estimate, manoeuvring);
  }
  return std::nullopt;
}

/// For a goal that is neither reached nor left behind: begins a stop when it is due, and judges it.
void Mission::check_stop(double time, const Estimate& estimate, bool manoeuvring) {
  if (progress_.used_up()) {
    phase_ = goal().speed == 0 && !at_rest(estimate) ? Phase::stopping : Phase::missed;
  } else if (phase_ == Phase::stopping) {
    if (at_rest(estimate)) judge_stop(time, estimate);
  } else if (goal().speed == 0 && part_ == PlanPart::end && leg_ == last_planned_) {
    phase_ = Phase::stopping;
  } else if (goal().speed == 0 && !manoeuvring) {
    const bool last_chance = progress_.on_final_approach() && progress_.on_last_attempt();
    if (goal_checker_.must_stop_now(estimate, period_, last_chance)) phase_ = Phase::stopping;
  }
}

/// Repeated waypoints, and those closer together than one tick's travel, count in the same tick.
void Mission::count_further_arrivals(Arrival& arrival, double time, const Estimate& estimate) {
  constexpr int most_in_a_tick = 64;  // bounds the tick
  while (arrival.count < most_in_a_tick && phase_ == Phase::approaching && leg_ <= last_planned_ &&
         goal().speed > 0 && spec_->end_of(leg_).altitude == spec_->end_of(leg_ - 1).altitude &&
         check_goal(time, estimate, true)) {
    ++arrival.count;
    if (phase_ == Phase::pausing) begin_next_leg(time);
  }
}

/// The vehicle has come to rest outside the tolerance.
void Mission::judge_stop(double time, const Estimate& estimate) {
  phase_ = Phase::approaching;
  if (part_ != PlanPart::end && goal_checker_.stopped_short(estimate.now)) return;
  goal_checker_.note_failed_stop(estimate.now.pose.position);
  departure_time_ = time;
  fail_approach(estimate.now.pose);
}

void Mission::fail_approach(const Pose& pose) {
  stalled_ = false;
  progress_.fail(error_from(goal().pose, pose));
  if (progress_.used_up()) phase_ = Phase::missed;
  plan_again();
}

/// A plan that began in the middle of a turn would cut the turn short, so it waits until the
/// vehicle faces its goal, but for no more than two goals.
bool Mission::may_renew(const State& state) const {
  constexpr double facing_cosine = 0.998;  // 3.6°
  const Vec2 to_goal = goal().pose.position - state.pose.position;
  return dot(to_goal, state.forward) >= facing_cosine * norm(to_goal) ||
         leg_ >= std::min(renew_from_ + 2, last_planned_);
}

void Mission::plan_again() {
  ++attempt_;
  last_planned_ = -1;
  renew_from_ = never;
  goals_passed_ = 0;
}

void Mission::track_progress(const State& state, const FieldSample& sample, bool is_held) {
  goals_passed_ = sample.goals_passed;
  if (spec_->path) path_remaining_ = sample.remaining;
  if (phase_ != Phase::following_path && phase_ != Phase::approaching) return;
  if (spec_->path) {
    // No way from the goal's pose back to it is as short as half a turn.
    const bool near_end = sample.remaining < pi * turn_radius_ + goal().tolerance.position;
    phase_ = near_end || progress_.used_up() ? Phase::approaching : Phase::following_path;
  }
  // Before the plan's last goal, `remaining` says nothing of the present one.
  if (leg_ == last_planned_ && part_ != PlanPart::earlier_segment)
    progress_.update(state, sample.remaining, turn_radius_);
  if (phase_ == Phase::approaching && !is_held &&
      progress_.has_stalled(state, turn_radius_, period_, stall_time_)) {
    fail_approach(state.pose);
    stalled_ = true;
  }
}

bool Mission::must_keep_plan(const Estimate& estimate) const {
  if (phase_ == Phase::stopping || (part_ == PlanPart::end && goal().speed == 0)) return true;
  if (phase_ == Phase::leaving) return spec_->field_plans_ahead;  // its path would be empty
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
  goal_checker_ = GoalChecker(spec_->goal(leg, origin_), spec_->stops_count_at_rest);
  if (in_reverse_) goal_checker_.turn_around();
  goal_checker_.allow_passing(spec_->passing_tolerance(leg, origin_, turn_radius_));
  progress_ = ProgressChecker(goal(), spec_->approaches, spec_->is_place(spec_->end_of(leg)));
  path_remaining_.reset();
  phase_ = spec_->path ? Phase::following_path : Phase::approaching;
  if (!spec_->has_goal()) phase_ = Phase::without_goal;
  if (leg == 0 || leg > last_planned_) plan_again();
}

void Mission::begin_next_leg(double time) {
  const Goal reached = goal();
  const int reached_waypoint = waypoint_;
  begin_leg(leg_ + 1);
  if (reached.speed == 0) departure_time_ = time;
  // A field that plans ahead takes a repeated point for one, but still goes round for each loop of
  // a single waypoint.
  const bool again = spec_->field_plans_ahead
                         ? waypoint_ == reached_waypoint
                         : error_from(goal().pose, reached.pose).within(goal().tolerance);
  if (phase_ == Phase::approaching && goal().speed > 0 && again) phase_ = Phase::leaving;
}

}  // namespace vfnav::control
