#include "control/approach.hpp"

#include <algorithm>

namespace vfnav::control {

double braking_speed(const Estimate& estimate, const Goal& goal, double remaining,
                     const scenario::Setup& setup) {
  const State& now = estimate.now;
  const Vec2 to_goal = goal.pose.position - now.pose.position;
  if (dot(to_goal, now.forward) < -goal.tolerance.position) return unlimited;
  // No way to the goal is shorter than any of these.
  const double turn = error_from(goal.pose, now.pose).heading - goal.tolerance.heading;
  const double distance = std::max({norm(to_goal), remaining, turn / setup.limits.max_curvature});

  // The point of rest moves at the commanded speed, and this brings it in without overshoot.
  const Response& response = setup.response;
  const double settling = std::max(
      {response.speed_lag / 2 + response.delay, 2 * response.steering_lag, 4 / setup.rate});
  const double creep = std::clamp(0.8 * goal.tolerance.position, 2 * rest_speed, 0.25);
  const double spare = distance - 4.0 / 3 * estimate.coast;
  if (spare <= 0) return creep;
  const double within_limit = std::sqrt(setup.limits.max_acceleration * spare);  // at half of it
  return std::max(creep, std::min(spare / settling, within_limit));
}

void Approaches::watch_closely(const State& state, double remaining, double reach) {
  const Vec2 offset = state.pose.position - goal_.pose.position;
  const double past = dot(offset, goal_forward_);
  const double aside = std::abs(cross(goal_forward_, offset));
  const auto error = [&] { return PoseError{aside, error_from(goal_.pose, state.pose).heading}; };
  const bool facing = aside <= reach && dot(state.forward, goal_forward_) >= 0.5;
  const bool may_still_arrive = facing && past <= goal_.tolerance.position;
  given_up_ = given_up_ && may_still_arrive;
  if (behind_ && (remaining > 2 * reach || past > goal_.tolerance.position)) {
    // A wide pass may be a field's way round to the goal.
    if (!closing_in_) return note_pass(error());
    fail(error());
    given_up_ = may_still_arrive && !used_up_;
    return;
  }
  behind_ = facing && (behind_ || (past < -goal_.tolerance.position && remaining <= reach));
  closing_in_ = behind_ && aside <= reach / 3;
}

void Approaches::fail(const PoseError& error) {
  note_pass(error);
  given_up_ = false;
  used_up_ = used_up_ || on_the_last();
  if (!used_up_) ++count_;
}

void Approaches::note_pass(const PoseError& error) {
  constexpr int patience = 10;  // passes in a row that come no closer
  const double size =
      std::max(error.position / goal_.tolerance.position, error.heading / goal_.tolerance.heading);
  since_best_ = size < 0.999 * best_ ? 0 : since_best_ + 1;
  best_ = std::min(best_, size);
  error_ = error;
  used_up_ = used_up_ || (most_ > 0 && since_best_ >= std::max(patience, most_));
  break_off();
}

}  // namespace vfnav::control
