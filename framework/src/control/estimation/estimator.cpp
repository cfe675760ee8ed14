#include "control/estimation/estimator.hpp"

#include <algorithm>

#include "motion/actuator.hpp"
#include "motion/arc.hpp"
#include "motion/wind_triangle.hpp"

namespace vfnav::control {
namespace {

using motion::along_arc;
using motion::over_ground;

// s by which the modelled steering may be early or late: a tick or so for the link, and a share of
// the stated delay and lag, which are seldom known better.
constexpr double steering_timing_sigma = 0.03;
constexpr double response_sigma = 0.25;
// s by which a measured speed may be out of step with the pose: one tick at 50 Hz.
constexpr double speed_timing_sigma = 0.02;
// Of the curvature that the law leaves unused. The bias's trim takes no more, so that it never
// reaches a limit itself.
constexpr double max_trim_share = 0.9;

void place(State& state, const Pose& pose) {
  state.pose = pose;
  state.forward = unit_vector(pose.heading);
}

}  // namespace

Estimator::Estimator(EstimatorSettings settings, Platform& platform)
    : settings_(std::move(settings)),
      platform_(&platform),
      ideal_(settings_.vehicle.response.ideal() && settings_.calibration.steering_bias == 0),
      actuators_(settings_.vehicle.response, settings_.period) {}

const Estimate& Estimator::update(const Observation& seen) {
  State& now = estimate_.now;
  // A caller that stamps no poses still has each new one used.
  const bool stamped = !started_ || seen.pose_time != pose_time_;
  const bool fresh =
      stamped || seen.pose.position != measured_.position || seen.pose.heading != measured_.heading;
  if (fresh && seen.ground_speed) platform_->estimate_wind(seen, now.wind);
  const bool current = seen.pose_time >= seen.time || (fresh && !stamped);
  const bool later = started_ && seen.time > time_;

  if (!filter_) {
    const Pose pose = current ? seen.pose : carried_forward(seen);
    const Vec2 forward = unit_vector(pose.heading);
    if (later && settings_.compensate && !(ideal_ && current && moved_ideally(seen, forward))) {
      start_filter(seen);
    } else {
      now.pose = pose;
      now.forward = forward;
    }
  }
  if (filter_) {
    if (later) dead_reckon(seen);
    if (fresh) filter_->update(current ? seen.pose : carried_forward(seen));
    place(now, filter_->pose());
    estimate_.uncertainty = filter_->uncertainty();
  }
  // Copied first, because a wide copy of numbers that were just written stalls the processor.
  estimate_.ahead = now;
  now.speed = estimate_.ahead.speed = seen.speed;
  now.curvature = estimate_.ahead.curvature = curvature_;
  if (predicts()) predict_ahead();

  started_ = true;
  time_ = std::max(time_, seen.time);
  pose_time_ = seen.pose_time;
  measured_ = seen.pose;
  return estimate_;
}

/// An arc's chord lies along the sum of its two tangents.
bool Estimator::moved_ideally(const Observation& seen, Vec2 forward) const {
  const State& before = estimate_.now;
  const double distance = seen.speed * (seen.time - time_);
  const double turn = distance * curvature_;
  const double square = turn * turn;
  const Vec2 slip = (seen.pose.position - before.pose.position) -
                    distance * (0.5 + square * (1.0 / 24)) * (before.forward + forward);
  const double allowed = 1e-6 + distance * square * square;
  return dot(slip, slip) <= allowed * allowed &&
         std::abs(wrap_angle(seen.pose.heading - before.pose.heading - turn)) <= 1e-8;
}

Pose Estimator::carried_forward(const Observation& seen) const {
  const State& state = estimate_.now;
  const double age = seen.time - seen.pose_time;
  const double speed = over_ground(seen.speed, unit_vector(seen.pose.heading), state.wind).speed;
  const double rate =
      filter_ ? course_rate({seen.speed, actuators_.present().actuators.steering}, state)
              : speed * curvature_;
  return along_arc(seen.pose, speed * age, rate * age);
}

/// From the last tick's estimate. The command sent at that tick stays the model's target.
void Estimator::start_filter(const Observation& seen) {
  const Limits& limits = settings_.vehicle.limits;
  const Command tightest{std::max(limits.min_speed, limits.max_yaw_rate / limits.max_curvature),
                         limits.max_curvature};
  filter_.emplace(
      estimate_.now.pose,
      PoseFilter::Settings{
          .turn_radius = 1 / limits.max_curvature,
          .full_steering = std::abs(settings_.vehicle.plugin->actuation(tightest, {}).steering),
          .bias = settings_.calibration.steering_bias});
  actuators_.start(time_, {.speed = ideal_ ? seen.speed : estimate_.now.speed});
}

/// Dead reckoning, from the measured speed and the modelled steering.
void Estimator::dead_reckon(const Observation& seen) {
  const State& before = estimate_.now;
  const Response& response = settings_.vehicle.response;
  const double duration = seen.time - time_;
  const ActuatorPredictor::Sample from = actuators_.present();
  actuators_.advance_to(seen.time);
  const ActuatorPredictor::Sample& to = actuators_.present();

  const bool gradual = response.speed_lag > 0 || response.max_acceleration < unlimited;
  const Actuation mean{gradual ? (before.speed + seen.speed) / 2 : seen.speed,
                       mean_between(from, to).steering};
  constexpr double nudge = 1e-4;  // units of steering, for a forward difference
  const double rate = course_rate(mean, before);
  const double rate_per_bias =
      (course_rate({mean.speed, mean.steering + nudge}, before) - rate) / nudge;
  const double mistiming =
      steering_timing_sigma + response_sigma * (response.delay + response.steering_lag);  // s
  filter_->predict(
      {.duration = duration,
       .distance = over_ground(mean.speed, before.forward, before.wind).speed * duration,
       .turn = rate * duration,
       .turn_per_bias = rate_per_bias * duration,
       .distance_sigma = speed_timing_sigma * (seen.speed - before.speed),
       .turn_sigma =
           rate_per_bias * mistiming * (to.actuators.steering - from.actuators.steering)});
}

/// Through the delay, by the commands on their way. Then on along the arc for the steering's lag:
/// the heading θ + τω of a first-order lag turns at exactly the commanded rate.
void Estimator::predict_ahead() {
  const Response& response = settings_.vehicle.response;
  const ActuatorPredictor::Sample& present = actuators_.present();
  const ActuatorPredictor::Sample& delayed = actuators_.after_delay();
  State& ahead = estimate_.ahead;

  // What the model has wrong about the speed fades with the speed's lag.
  const double surplus = estimate_.now.speed - present.actuators.speed;
  const double kept = response.speed_lag > 0 ? std::exp(-response.delay / response.speed_lag) : 0;
  const double slowest = settings_.vehicle.limits.min_speed / 2;
  const auto travel = [&](Actuation actuators, double duration) {
    actuators.speed = std::max(actuators.speed, slowest);
    const double distance =
        over_ground(actuators.speed, ahead.forward, ahead.wind).speed * duration;
    place(ahead, along_arc(ahead.pose, distance, course_rate(actuators, ahead) * duration));
    return distance;
  };
  ahead.speed = std::max(slowest, delayed.actuators.speed + surplus * kept);
  estimate_.coast = motion::stopping_distance(response, ahead.speed);
  if (delayed.time > present.time) {
    Actuation mean = mean_between(present, delayed);
    mean.speed += surplus * (1 - kept) * response.speed_lag / response.delay;
    estimate_.coast += travel(mean, response.delay);
  }
  travel({ahead.speed, delayed.actuators.steering}, response.steering_lag);
}

double Estimator::against_bias(const Command& asked, const Limits& limits) const {
  const State& state = estimate_.ahead;
  const Vehicle& vehicle = *settings_.vehicle.plugin;
  const double speed = std::max({asked.speed, limits.min_speed, rest_speed});
  const Actuation plain = vehicle.actuation({speed, asked.curvature}, state);
  const double trim = (vehicle.yaw_rate({plain.speed, plain.steering - filter_->bias()}) -
                       vehicle.yaw_rate(plain)) *
                      over_ground(speed, state.forward, state.wind).curvature_ratio / speed;

  const double bend = std::abs(asked.curvature);
  const double limit = limits.curvature_at(speed);
  if (bend >= limit) return asked.curvature;  // the guard must see what the law asked for
  const double most = bend + max_trim_share * (limit - bend);
  return std::clamp(asked.curvature + trim, -most, most);
}

/// rad/s, with the bias.
double Estimator::course_rate(const Actuation& actuators, const State& state) const {
  const double rate =
      settings_.vehicle.plugin->yaw_rate({actuators.speed, actuators.steering + filter_->bias()});
  if (state.wind == Vec2{}) return rate;
  const motion::OverGround track = over_ground(actuators.speed, state.forward, state.wind);
  return rate * track.curvature_ratio * track.speed / actuators.speed;
}

}  // namespace vfnav::control
