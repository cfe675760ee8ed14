#include "metrics/scorecard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "motion/dubins.hpp"
#include "motion/reeds_shepp.hpp"
#include "text/numbers.hpp"

namespace vfnav::metrics {

using control::Waypoint;

namespace {

/// Empty if the arrival is true. `speed` is what was left where the vehicle should be at rest.
std::string why_false(const control::MissionSpec& mission, const WaypointResult& reached,
                      const Tolerance& tolerance, double speed) {
  // Twice the controller's threshold, so that an error of scale in its speed is no false arrival.
  const bool at_rest = std::abs(speed) <= 2 * control::rest_speed;
  const bool inside = reached.error.within(tolerance);
  if (inside && at_rest) return {};
  const std::string truth =
      inside ? fmt::format("still moving at {:.3g} m/s", std::abs(speed))
             : fmt::format("{:.3g} m and {:.3g}° off", text::without_noise(reached.error.position),
                           text::without_noise(reached.error.heading / degree));
  return fmt::format("{} was counted as reached at {:.2f} s, but the vehicle was actually {}",
                     mission.title_of(reached.waypoint), reached.time, truth);
}

}  // namespace

void Scorecard::add(const Motion& motion, const control::Decision& decision) {
  if (outcome_) return;
  if (clearance_) clearance_->add(motion.pose);
  if (cross_track_) cross_track_->add(motion.pose, decision);
  if (decision.tracking_error) tracking_error_.add(decision.time, *decision.tracking_error);
  if (summary_.loop.ticks++ == 0) {
    summary_.direction_changes = 0;
    start_ = motion.pose;
    measured_start_ = decision.state.pose;
    loops_.start(motion.pose.position);
    motion_ = motion;
    time_ = decision.time;
    steering_ = decision.actuation.steering;
  }
  if (!decision.outcome) steering_travel_ += std::abs(decision.actuation.steering - steering_);
  const double duration = decision.time - time_;
  const double until_arrival = decision.arrival ? decision.arrival->fraction * duration : duration;
  if (duration > 0) integrate(motion, decision.outcome ? until_arrival : duration);
  if (decision.arrival) add_arrivals(motion, *decision.arrival, duration);
  const bool is_replan = detours_ && detours_->add(decision, duration);
  if (decision.plan) {
    // There can be a replan after each scan, for hours.
    constexpr std::size_t most_listed = 1000;
    if (!is_replan || summary_.plans.size() < most_listed)
      summary_.plans.push_back({decision.time, *decision.plan});
    double& largest = summary_.metrics.max_reference_curvature;
    largest = std::max(largest, decision.plan->reference_curvature);
    summary_.planning_time_max =
        std::max(summary_.planning_time_max.value_or(0), decision.plan->planning_time);
  }
  summary_.metrics.time = decision.outcome ? time_ + until_arrival : decision.time;

  outcome_ = decision.outcome;
  time_ = decision.time;
  motion_ = motion;
  steering_ = decision.actuation.steering;
  waypoint_ = decision.waypoint;
  saturated_ = decision.saturated;
  guarded_ = decision.guarded;
  // What is left of a turn in place, divided by a speed near zero, is no curvature.
  constexpr double under_way = 3 * control::rest_speed;
  after_turn_in_place_ = decision.gear == Gear::turn_in_place ||
                         (after_turn_in_place_ && std::abs(motion.speed) < under_way);
}

/// The speeds at a tick stand for the interval before it, which on an ideal vehicle is exact.
void Scorecard::integrate(const Motion& motion, double duration) {
  Metrics& metrics = summary_.metrics;
  if (saturated_) metrics.saturation_time += duration;
  if (guarded_) metrics.guard_time += duration;
  metrics.path_length += std::abs(motion.ground_speed) * duration;
  metrics.control_energy +=
      (motion.speed * motion.speed + motion.yaw_rate * motion.yaw_rate) * duration;
  // The step to the very first command is no variation: in continuous time ω starts there.
  if (summary_.loop.ticks > 2)
    metrics.yaw_rate_variation += std::abs(motion.yaw_rate - motion_.yaw_rate);
  if (directions_.add(motion.speed * duration)) {
    ++*summary_.direction_changes;
    loops_.note_cusp();
  }
  if (std::abs(motion.ground_speed) > 1e-9 && !after_turn_in_place_) {
    loops_.add_turn(motion.yaw_rate * duration);
    const double curvature = std::abs(motion.yaw_rate / motion.ground_speed);
    metrics.max_curvature = std::max(metrics.max_curvature, curvature);
    turning_ += curvature * duration;
    moving_time_ += duration;
  }
}

void Scorecard::add_arrivals(const Motion& motion, const control::Arrival& arrival,
                             double duration) {
  for (int index = 0; index < arrival.count; ++index) {
    const auto leg = std::ssize(summary_.waypoints);
    const Waypoint& waypoint = mission_->end_of(leg);
    Goal goal = mission_->goal(leg, measured_start_);
    // The controller times only the first of several.
    const double fraction =
        index == 0 ? arrival.fraction
                   : control::closest_fraction(goal.pose.position, motion_.pose.position,
                                               motion.pose.position);
    WaypointResult& reached = summary_.waypoints.emplace_back(WaypointResult{
        .waypoint = mission_->waypoint_of(leg),
        .time = time_ + fraction * duration,
        .error = control::error_between(goal.pose, motion_.pose, motion.pose, fraction),
        .approaches = index == 0 ? arrival.approaches : 1,
        .name = waypoint.name});
    if (mission_->is_place(waypoint)) reached.error.heading = 0;
    if (waypoint.altitude) reached.altitude_error = std::abs(motion.altitude - *waypoint.altitude);

    const auto passing = mission_->passing_tolerance(leg, measured_start_, arrival.turn_radius);
    // Those near the start count from one measurement, whose noise is not yet known.
    const bool skipped = passing && reached.time == 0;
    if (false_arrival_.empty() && !skipped) {
      const bool must_rest = motion_is_true_ && mission_->stops_count_at_rest && goal.speed == 0;
      // One measured pose differs a little from the controller's estimate, and an entry is at the
      // edge.
      const double allowance = motion_is_true_ ? 1 : 1.5;
      const Tolerance tolerance = passing.value_or(goal.tolerance);
      false_arrival_ = why_false(*mission_, reached,
                                 {allowance * tolerance.position, allowance * tolerance.heading},
                                 must_rest ? motion.speed : 0);
    }
    loops_.add_arrival(*mission_, reached, motion.pose.position, summary_.metrics.path_length);
    shortcuts_.add_arrival(*mission_, reached.waypoint, summary_.metrics.path_length);
  }
}

/// Through every waypoint reached, and on to the one that was being driven to. Where a waypoint has
/// no heading, only the straight line is a sure bound, less what was cut off at its ends.
double Scorecard::shortest_length() const {
  const auto& reached = summary_.waypoints;
  const auto legs = std::ssize(reached) + (outcome_ == Outcome::arrived ? 0 : 1);
  const auto cut = [&](std::int64_t leg) {
    const bool passed = leg >= 0 && leg < std::ssize(reached) && mission_->end_of(leg).speed > 0;
    return passed ? reached[leg].error.position : 0;
  };
  double length = 0;
  Pose from = start_;
  for (std::int64_t leg = 0; leg < legs; ++leg) {
    const Pose to = mission_->goal(leg, measured_start_).pose;
    const bool from_place = leg > 0 && mission_->is_place(mission_->end_of(leg - 1));
    length += from_place || mission_->is_place(mission_->end_of(leg))
                  ? std::max(0.0, norm(to.position - from.position) - cut(leg - 1) - cut(leg))
                  : shortest_between(from, to);
    from = to;
  }
  return length;
}

double Scorecard::shortest_between(const Pose& from, const Pose& to) const {
  if (abilities_.turn_in_place) return norm(to.position - from.position);
  if (abilities_.max_reverse_speed > 0) return motion::reeds_shepp_length(from, to, turn_radius_);
  return motion::dubins_length(from, to, turn_radius_);
}

Summary Scorecard::summary(const std::string& reason) const {
  Summary result = summary_;
  result.outcome = outcome_.value_or(Outcome::interrupted);
  result.reason = reason;
  result.false_arrival = !false_arrival_.empty();
  if (clearance_) result.min_clearance = clearance_->least();
  if (detours_) {
    result.replans = detours_->replans();
    result.waiting_time = detours_->waiting_time();
  }
  if (cross_track_) {
    result.cross_track_rms = cross_track_->rms();
    result.cross_track_max = cross_track_->max();
  }
  Metrics& metrics = result.metrics;
  if (metrics.time > 0) {
    metrics.yaw_rate_variation /= metrics.time;
    result.steering_activity = steering_travel_ / metrics.time;
  }
  if (moving_time_ > 0) metrics.mean_curvature = turning_ / moving_time_;
  tracking_error_.report(result);
  if (!mission_->has_goal()) {
    result.final_error = {std::nan(""), std::nan("")};
    return result;
  }
  metrics.shortest_length = shortest_length();

  result.warnings = loops_.warnings();
  if (shortcuts_.warning()) result.warnings.push_back(*shortcuts_.warning());

  if (result.outcome != Outcome::arrived) {
    result.final_error =
        control::error_from(mission_->goal(waypoint_, measured_start_).pose, motion_.pose);
    if (mission_->is_place(mission_->end_of(waypoint_))) result.final_error.heading = 0;
    return result;
  }
  result.final_error = result.waypoints.back().error;
  if (result.false_arrival) {
    result.outcome = Outcome::missed;
    result.reason = false_arrival_;
  }
  return result;
}

}  // namespace vfnav::metrics
