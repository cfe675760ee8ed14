#include "metrics/scorecard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "motion/dubins.hpp"

namespace vfnav::metrics {

void Scorecard::add(const Motion& motion, const control::Decision& decision) {
  if (outcome_) return;
  if (clearance_) clearance_->add(motion.pose);
  if (summary_.loop.ticks++ == 0) {
    start_ = motion.pose;
    measured_start_ = decision.state.pose;
    motion_ = motion;
    time_ = decision.time;
  }
  const double duration = decision.time - time_;
  const double until_arrival = decision.arrival ? decision.arrival->fraction * duration : duration;
  if (duration > 0) integrate(motion, decision.outcome ? until_arrival : duration);
  if (decision.arrival) add_arrival(motion, *decision.arrival, time_ + until_arrival);
  if (decision.plan) {
    summary_.plans.push_back({decision.time, *decision.plan});
    double& largest = summary_.metrics.max_reference_curvature;
    largest = std::max(largest, decision.plan->reference_curvature);
  }
  summary_.metrics.time = decision.outcome ? time_ + until_arrival : decision.time;

  outcome_ = decision.outcome;
  time_ = decision.time;
  motion_ = motion;
  waypoint_ = decision.waypoint;
  saturated_ = decision.saturated;
  guarded_ = decision.guarded;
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
  if (motion.ground_speed > 1e-9) {
    const double curvature = std::abs(motion.yaw_rate) / motion.ground_speed;
    metrics.max_curvature = std::max(metrics.max_curvature, curvature);
    turning_ += curvature * duration;
    moving_time_ += duration;
  }
}

void Scorecard::add_arrival(const Motion& motion, const control::Arrival& arrival, double time) {
  const Pose goal = goal_pose(arrival.waypoint);
  summary_.waypoints.push_back(
      {.waypoint = arrival.waypoint,
       .time = time,
       .error = control::error_between(goal, motion_.pose, motion.pose, arrival.fraction),
       .approaches = arrival.approaches});
  if (const auto altitude = mission_->waypoints[arrival.waypoint].altitude) {
    summary_.waypoints.back().altitude_error = std::abs(motion.altitude - *altitude);
  }
}

/// Through every waypoint reached, and on to the one that was being driven to.
double Scorecard::shortest_length() const {
  const auto& waypoints = mission_->waypoints;
  const std::size_t legs = summary_.waypoints.size() + (outcome_ == Outcome::arrived ? 0 : 1);
  double length = 0;
  Pose from = start_;
  for (std::size_t leg = 0; leg < legs; ++leg) {
    const Pose to = goal_pose(leg % waypoints.size());
    length += motion::dubins_length(from, to, turn_radius_);
    from = to;
  }
  return length;
}

Summary Scorecard::summary(const std::string& reason) const {
  Summary result = summary_;
  result.outcome = outcome_.value_or(Outcome::interrupted);
  result.reason = reason;
  if (clearance_) result.min_clearance = clearance_->least();
  Metrics& metrics = result.metrics;
  if (metrics.time > 0) metrics.yaw_rate_variation /= metrics.time;
  if (moving_time_ > 0) metrics.mean_curvature = turning_ / moving_time_;
  metrics.shortest_length = shortest_length();

  const control::MissionSpec& mission = *mission_;
  if (result.outcome != Outcome::arrived) {
    result.final_error = control::error_from(goal_pose(waypoint_), motion_.pose);
    return result;
  }
  result.final_error = result.waypoints.back().error;
  const auto miss = std::ranges::find_if(result.waypoints, [&](const WaypointResult& reached) {
    return !reached.error.within(mission.tolerance);
  });
  if (miss != result.waypoints.end()) {
    result.outcome = Outcome::missed;
    result.reason = fmt::format(
        "waypoint {} seemed reached at {:.2f} s, but the vehicle was truly {:.3g} m and {:.3g}° "
        "off",
        miss->waypoint, miss->time, miss->error.position, miss->error.heading / degree);
  }
  return result;
}

}  // namespace vfnav::metrics
