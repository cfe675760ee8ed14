#include "control/mission.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

/// And with no command on its way that would set it off again.
bool at_rest(const Estimate& estimate) {
  return std::abs(estimate.now.speed) < rest_speed && estimate.ahead.speed < rest_speed;
}

}  // namespace

Mission::Mission(const scenario::Mission& plan, double period)
    : plan_(&plan),
      period_(period),
      stops_count_at_rest_(plan.arrival == "rest"),
      legs_left_(plan.legs()),
      goal_(plan.goal(0)),
      approaches_(goal_, plan.approaches),
      may_arrive_(!plan.path) {}

std::optional<Arrival> Mission::update(double time, const Estimate& estimate) {
  std::optional<Arrival> arrival;
  if ((phase_ == Phase::driving && may_arrive_) || phase_ == Phase::stopping) {
    const bool stops = goal_.speed == 0;
    const auto fraction =
        stops_count_at_rest_ && stops ? watch_for_rest(estimate) : watch_for_entry(estimate);
    if (fraction && !level_) {
      go_round();
    } else if (fraction) {
      arrival = arrive(time, *fraction);
    } else if (approaches_.used_up()) {
      phase_ = stops && !at_rest(estimate) ? Phase::stopping : Phase::missed;
    } else if (stops) {
      watch_stop(time, estimate);
    }
  }
  if (phase_ == Phase::pausing && time >= pause_end_ - 1e-9) begin_next_leg(time);
  previous_pose_ = estimate.now.pose;
  return arrival;
}

bool Mission::keeps_course(const Estimate& estimate) const {
  if (phase_ == Phase::stopping) return true;
  if (!approaches_.closing_in()) return false;
  // The prediction passes the goal before the vehicle does.
  const auto before_goal = [&](const State& state) {
    return dot(goal_.pose.position - state.pose.position, state.forward) > 0;
  };
  return approaches_.on_the_last() || (before_goal(estimate.now) && !before_goal(estimate.ahead));
}

/// The goal, with a tolerance so narrowed that the truth is within it if the estimate is.
Goal Mission::surely(const Estimate& estimate) const {
  const auto narrow = [](double& tolerance, double deviation) {
    tolerance = std::max(tolerance - 4 * deviation, tolerance / 2);
  };
  Goal goal = goal_;
  narrow(goal.tolerance.position, estimate.uncertainty.position);
  if (goal.tolerance.heading < pi) narrow(goal.tolerance.heading, estimate.uncertainty.heading);
  return goal;
}

std::optional<double> Mission::watch_for_entry(const Estimate& estimate) {
  const Pose& pose = estimate.now.pose;
  if (!must_leave_first_) return first_entry(surely(estimate), previous_pose_.value_or(pose), pose);
  // Twice the tolerance, so that noise at its edge cannot count one pass again.
  const Tolerance& tolerance = goal_.tolerance;
  must_leave_first_ =
      error_from(goal_.pose, pose).within({2 * tolerance.position, 2 * tolerance.heading});
  return std::nullopt;
}

std::optional<double> Mission::watch_for_rest(const Estimate& estimate) const {
  if (!at_rest(estimate)) return std::nullopt;
  const bool inside = error_from(goal_.pose, estimate.now.pose).within(surely(estimate).tolerance);
  return inside ? std::optional(1.0) : std::nullopt;
}

/// Commands the stop when the point of rest draws level with the goal, and judges where it ends.
void Mission::watch_stop(double time, const Estimate& estimate) {
  const State& now = estimate.now;
  const Vec2 to_goal = goal_.pose.position - now.pose.position;
  const double to_go = dot(to_goal, now.forward);
  const Tolerance& tolerance = goal_.tolerance;
  if (phase_ == Phase::driving) {
    const double reach = estimate.coast + tolerance.position;
    const bool last_chance = approaches_.closing_in() && approaches_.on_the_last();
    if (!last_chance && dot(to_goal, to_goal) > reach * reach) return failed_stop_.reset();
    // One more tick would carry it past the closest approach.
    if (to_go > estimate.coast + estimate.ahead.speed * period_) return;
    const Pose rest = along_arc(now.pose, estimate.coast, estimate.coast * now.curvature);
    // Where a stop has just failed, another is tried only if it is sure to do.
    const bool again = failed_stop_ && norm(now.pose.position - *failed_stop_) < tolerance.position;
    const Tolerance enough = again ? surely(estimate).tolerance : tolerance;
    if (last_chance || error_from(goal_.pose, rest).within(enough)) phase_ = Phase::stopping;
  } else if (at_rest(estimate)) {
    phase_ = Phase::driving;
    if (to_go > tolerance.position / 3) return;  // it stopped short, and creeps on
    approaches_.fail(error_from(goal_.pose, now.pose));
    if (approaches_.used_up()) phase_ = Phase::missed;
    failed_stop_ = now.pose.position;
    set_off_time_ = time;
    ++attempt_;
  }
}

/// It is no miss, so it uses up no approach.
void Mission::go_round() {
  must_leave_first_ = true;
  approaches_.break_off();
  ++attempt_;
}

Arrival Mission::arrive(double time, double fraction) {
  phase_ = --legs_left_ == 0 ? Phase::finished : Phase::pausing;
  pause_end_ = time + plan_->waypoints[waypoint_].pause;
  return {.waypoint = waypoint_, .fraction = fraction, .approaches = approaches_.on_arrival()};
}

void Mission::begin_next_leg(double time) {
  const Goal reached = goal_;
  waypoint_ = (waypoint_ + 1) % static_cast<int>(plan_->waypoints.size());
  goal_ = plan_->goal(waypoint_);
  must_leave_first_ = !plan_->path && goal_.speed > 0 &&
                      error_from(goal_.pose, reached.pose).within(goal_.tolerance);
  if (reached.speed == 0) set_off_time_ = time;
  phase_ = Phase::driving;
  approaches_ = Approaches(goal_, plan_->approaches);
  may_arrive_ = !plan_->path;
  path_remaining_.reset();
  ++attempt_;
}

}  // namespace vfnav::control
