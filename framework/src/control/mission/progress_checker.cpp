#include "control/mission/progress_checker.hpp"

#include <algorithm>
#include <utility>

namespace vfnav::control {

void ProgressChecker::update_near_goal(const State& state, double remaining, double reach) {
  if (any_direction_) goal_forward_ = state.forward;
  const Vec2 offset = state.pose.position - goal_.pose.position;
  const double past = dot(offset, goal_forward_);
  const double aside = std::abs(cross(goal_forward_, offset));
  const auto error = [&] { return PoseError{aside, error_from(goal_.pose, state.pose).heading}; };
  const bool facing = aside <= reach && dot(state.forward, goal_forward_) >= 0.5;
  const bool may_still_arrive = facing && past <= goal_.tolerance.position;
  given_up_ = given_up_ && may_still_arrive;

  const bool under_way = stage_ != Stage::away;
  if (under_way && (remaining > 2 * reach || past > goal_.tolerance.position)) {
    // A wide pass may be a field's way round to the goal.
    if (!on_final_approach()) return note_pass(error());
    fail(error());
    given_up_ = may_still_arrive && !used_up_;
  } else if (facing && (under_way || (past < -goal_.tolerance.position && remaining <= reach))) {
    stage_ = aside <= reach / watched_radii ? Stage::final_approach : Stage::facing_goal;
  } else {
    stage_ = Stage::away;
  }
}

/// Gives the time, in s, since the vehicle last covered a real part of the distance that is left.
double ProgressChecker::watch_standstill(const State& state, double turn_radius, double duration) {
  constexpr double real_part = 0.02;  // a law that converges slowly still covers this
  const double left = norm(goal_.pose.position - state.pose.position);
  standstill_ = {standstill_.time + duration, standstill_.distance + state.speed * duration};
  const bool watched = max_approaches_ > 0 && (stage_ != Stage::away || left < turn_radius);
  if (!watched ||
      std::abs(standstill_.distance) > real_part * std::max(left, goal_.tolerance.position)) {
    standstill_ = {};
  }
  return standstill_.time;
}

void ProgressChecker::fail(const PoseError& error) {
  note_pass(error);
  if (std::exchange(given_up_, false)) return;  // it was counted when the field gave it up
  used_up_ = used_up_ || on_last_attempt();
  if (!used_up_) ++approaches_;
}

/// A vehicle that circles without coming closer never makes a final approach, and must still end.
void ProgressChecker::note_pass(const PoseError& error) {
  constexpr int patience = 10;      // passes in a row that come no closer
  constexpr double closer = 0.999;  // of the best error: more than rounding
  const double size = std::max(error.position / goal_.tolerance.position,
                               any_direction_ ? 0 : error.heading / goal_.tolerance.heading);
  passes_since_best_ = size < closer * best_error_ ? 0 : passes_since_best_ + 1;
  best_error_ = std::min(best_error_, size);
  error_ = {error.position, any_direction_ ? 0 : error.heading};
  used_up_ = used_up_ ||
             (max_approaches_ > 0 && passes_since_best_ >= std::max(patience, max_approaches_));
  abandon();
}

}  // namespace vfnav::control
