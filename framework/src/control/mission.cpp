#include "control/mission.hpp"

#include "control/tolerance.hpp"

namespace vfnav::control {

Mission::Mission(const scenario::Mission& plan, double period)
    : plan_(&plan),
      period_(period),
      stops_count_at_rest_(plan.arrival == "rest"),
      legs_left_(plan.loops * std::ssize(plan.waypoints)),
      goal_(plan.goal(0)) {}

std::optional<Arrival> Mission::update(double time, const State& state) {
  std::optional<Arrival> arrival;
  if (phase_ == Phase::driving || phase_ == Phase::stopping) {
    const auto fraction = stops_count_at_rest_ && goal_.speed == 0 ? watch_for_rest(time, state)
                                                                   : watch_for_entry(state.pose);
    if (fraction && !level_) go_round();
    if (fraction && level_) arrival = arrive(time, *fraction);
  }
  if (phase_ == Phase::pausing && time >= pause_end_ - 1e-9) begin_next_leg(time);
  previous_pose_ = state.pose;
  return arrival;
}

std::optional<double> Mission::watch_for_entry(const Pose& pose) {
  if (!must_leave_first_) return first_entry(goal_, previous_pose_.value_or(pose), pose);
  // Twice the tolerance, so that noise at its edge cannot count one pass again.
  const Tolerance& tolerance = goal_.tolerance;
  must_leave_first_ =
      error_from(goal_.pose, pose).within({2 * tolerance.position, 2 * tolerance.heading});
  return std::nullopt;
}

std::optional<double> Mission::watch_for_rest(double time, const State& state) {
  const Vec2 to_goal = goal_.pose.position - state.pose.position;
  const double reach = goal_.tolerance.position;
  const bool inside = dot(to_goal, to_goal) <= reach * reach &&
                      error_from(goal_.pose, state.pose).within(goal_.tolerance);
  const bool at_rest = std::abs(state.speed) < rest_speed;
  if (inside && at_rest) return 1.0;

  if (inside && dot(to_goal, state.forward) <= state.speed * period_) {
    phase_ = Phase::stopping;  // one more tick would carry it past the closest approach
  } else if (phase_ == Phase::stopping && at_rest) {
    phase_ = Phase::driving;
    set_off_time_ = time;
    ++approaches_;
    ++attempt_;
  }
  return std::nullopt;
}

/// It is no miss, so it uses up no approach.
void Mission::go_round() {
  must_leave_first_ = true;
  ++attempt_;
}

Arrival Mission::arrive(double time, double fraction) {
  phase_ = --legs_left_ == 0 ? Phase::finished : Phase::pausing;
  pause_end_ = time + plan_->waypoints[waypoint_].pause;
  return {.waypoint = waypoint_, .fraction = fraction, .approaches = approaches_};
}

void Mission::begin_next_leg(double time) {
  const Goal reached = goal_;
  waypoint_ = (waypoint_ + 1) % static_cast<int>(plan_->waypoints.size());
  goal_ = plan_->goal(waypoint_);
  must_leave_first_ =
      goal_.speed > 0 && error_from(goal_.pose, reached.pose).within(goal_.tolerance);
  if (reached.speed == 0) set_off_time_ = time;
  phase_ = Phase::driving;
  approaches_ = 1;
  ++attempt_;
}

}  // namespace vfnav::control
