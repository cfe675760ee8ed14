#include "control/estimation/estimator.hpp"

#include <algorithm>

#include "motion/actuator.hpp"
#include "motion/arc.hpp"
#include "motion/wind_triangle.hpp"

namespace vfnav::control {
namespace {

using motion::over_ground;

// Of the curvature that the law leaves unused. The trim takes no more, so that it never reaches a
// limit itself.
constexpr double max_trim_share = 0.9;
// Of an aircraft's speed. Its steering's slope, which goes with 1/v², is fitted again after this.
constexpr double refit_speed_change = 0.02;

struct Stretch {
  double length = 0;     ///< m
  double curvature = 0;  ///< 1/m
};

}  // namespace

Estimator::Estimator(EstimatorSettings settings, Platform& platform)
    : settings_(std::move(settings)),
      platform_(&platform),
      ideal_(settings_.vehicle.response.ideal() && settings_.calibration == Calibration{}),
      curve_(settings_.vehicle),
      actuators_(settings_.vehicle.response, settings_.period, curve_),
      backlash_(settings_.vehicle.response.steering_backlash, settings_.period),
      dead_band_(settings_.vehicle),
      filter_(settings_.period) {
  if (settings_.compensate) estimate_.slowest_speed = dead_band_.slowest_speed();
  const Response& response = settings_.vehicle.response;
  if (response.delay > 0) per_delay_ = 1 / response.delay;
  if (response.speed_lag == 0) return;
  speed_error_kept_ = std::exp(-response.delay / response.speed_lag);
  if (response.delay > 0)
    speed_error_mean_ = (1 - speed_error_kept_) * response.speed_lag / response.delay;
}

const Estimate& Estimator::update(const Observation& seen) {
  State& now = estimate_.now;
  // A caller that stamps no poses still has each new one used. One that repeats a slow source's
  // pose at every tick must not make a moving vehicle seem to stand.
  const bool stamped = !started_ || seen.pose_time != pose_time_;
  const bool changed = !started_ || seen.pose.position != measured_.position ||
                       seen.pose.heading != measured_.heading;
  if (changed) pose_changed_at_ = seen.time;
  const bool fresh = changed || (stamped && !is_repeated(seen));
  if (fresh && seen.ground_speed) platform_->estimate_wind(seen, now.wind);
  const bool current = seen.pose_time >= seen.time || (fresh && !stamped);
  const bool later = started_ && seen.time > time_;

  if (!filtering_) follow_sensor(seen, current, later);
  if (filtering_) {
    if (later) dead_reckon(seen);
    reckoned_ = filter_.pose();
    if (fresh) filter_.update(seen.pose, current ? 0 : seen.time - seen.pose_time);
    now.pose = filter_.pose();
    now.forward = filter_.forward();
    estimate_.uncertainty = filter_.uncertainty();
  }
  if (later) {
    watch_speed(seen);
  } else if (!started_) {
    estimate_.standing = std::abs(seen.speed) < rest_speed;
  }
  if (predicts()) {
    now.speed = seen.speed;
    now.curvature = curvature_;
    predict_ahead();
  } else {
    // Copied first, because a wide copy of numbers that were just written stalls the processor.
    estimate_.ahead = now;
    now.speed = estimate_.ahead.speed = seen.speed;
    now.curvature = estimate_.ahead.curvature = curvature_;
  }

  started_ = true;
  time_ = std::max(time_, seen.time);
  pose_time_ = seen.pose_time;
  measured_ = seen.pose;
  return estimate_;
}

/// For a pose that equals the one before it. If it stays so, the wheels spin or the vehicle is
/// held.
bool Estimator::is_repeated(const Observation& seen) const {
  constexpr double slowest_source = 1.1;  // s between poses
  return settings_.compensate && (std::abs(seen.speed) >= rest_speed || sent_.spin_rate != 0) &&
         seen.time - pose_changed_at_ < slowest_source;
}

/// Takes the measured pose as it is, or starts the filter once the vehicle shows that it needs one.
/// The pose is `current` if it was measured at this tick, which is `later` than the one before.
void Estimator::follow_sensor(const Observation& seen, bool current, bool later) {
  Pose pose = seen.pose;
  if (!ideal_ && settings_.compensate) pose.heading -= settings_.calibration.heading_offset;
  if (!current) pose = carried_forward(pose, seen);
  const Vec2 forward = unit_vector(pose.heading);
  if (later && settings_.compensate && !(ideal_ && current && moved_ideally(seen, forward)))
    return start_filter(seen);
  estimate_.now.pose = pose;
  estimate_.now.forward = forward;
}

void Estimator::watch_speed(const Observation& seen) {
  const double duration = seen.time - time_;
  if (!settings_.compensate || (!filtering_ && seen.speed == sent_.speed)) {
    estimate_.standing = std::abs(seen.speed) < rest_speed;
    return;
  }
  estimate_.standing = rest_.update(seen.speed, duration);
  const double expected = filtering_ ? actuators_.present().value.speed : sent_.speed;
  dead_band_.update(sent_.speed, expected, seen.speed, duration);
  estimate_.slowest_speed = dead_band_.slowest_speed();
}

/// An arc's chord lies along the sum of its two tangents.
bool Estimator::moved_ideally(const Observation& seen, Vec2 forward) const {
  const State& before = estimate_.now;
  const double distance = seen.speed * (seen.time - time_);
  const double turn = distance * curvature_ + sent_.spin_rate * (seen.time - time_);
  const double square = turn * turn;
  const Vec2 slip = (seen.pose.position - before.pose.position) -
                    distance * (0.5 + square * (1.0 / 24)) * (before.forward + forward);
  const double allowed = 1e-6 + std::abs(distance) * square * square;
  return dot(slip, slip) <= allowed * allowed &&
         std::abs(wrap_angle(seen.pose.heading - before.pose.heading - turn)) <= 1e-8;
}

/// Without the filter, a late pose is taken along the arc that was last commanded.
Pose Estimator::carried_forward(const Pose& pose, const Observation& seen) const {
  const double age = seen.time - seen.pose_time;
  const double speed = over_ground(seen.speed, unit_vector(pose.heading), estimate_.now.wind).speed;
  return motion::along_arc(pose, speed * age, (speed * curvature_ + sent_.spin_rate) * age);
}

/// From the last tick's estimate.
void Estimator::start_filter(const Observation& seen) {
  const VehicleModel& vehicle = settings_.vehicle;
  const Pose& pose = estimate_.now.pose;
  curve_.fit(settings_.on_wheels ? vehicle.limits.max_speed : seen.speed);
  filter_.start(time_, {pose.position, pose.heading + settings_.calibration.heading_offset},
                settings_.calibration,
                {.turn_radius = 1 / vehicle.limits.max_curvature,
                 .full_steering = curve_.full_steering(),
                 .steering_time = vehicle.response.delay + vehicle.response.steering_lag,
                 .on_wheels = settings_.on_wheels});
  actuators_.start(time_, ideal_ ? seen.speed : estimate_.now.speed);
  filtering_ = true;
}

PoseFilter::Cornering Estimator::cornering(double speed, double curvature) const {
  return {.load = speed * std::abs(speed) * (1 / gravity),
          .steering_slope = curve_.slope(curvature)};
}

/// Dead reckoning, from the measured speed and the modelled steering.
void Estimator::dead_reckon(const Observation& seen) {
  const State& before = estimate_.now;
  const Response& response = settings_.vehicle.response;
  if (!settings_.on_wheels && seen.speed > settings_.vehicle.limits.min_speed / 2 &&
      std::abs(seen.speed - curve_.fitted_speed()) > refit_speed_change * seen.speed) {
    curve_.fit(seen.speed);
  }
  const double duration = seen.time - time_;
  const ActuatorPredictor::Channels from = actuators_.present().integral;
  const double curvature_before = actuators_.present().value.curvature;
  const double modelled_before = actuators_.present().value.speed;
  actuators_.advance_to(seen.time, sent_);
  const ActuatorPredictor::Sample& to = actuators_.present();

  speed_lag_.update(to.value.speed - seen.speed, to.value.speed - modelled_before, duration);

  const bool gradual = response.speed_lag > 0 || response.max_acceleration < unlimited;
  const double speed = gradual ? (before.speed + seen.speed) / 2 : seen.speed;
  const motion::OverGround track = over_ground(speed, before.forward, before.wind);
  const double turning_speed = track.speed * track.curvature_ratio;
  const PoseFilter::Cornering tyres = cornering(speed, to.value.curvature);
  if (2 * std::abs(to.value.curvature) > settings_.vehicle.limits.max_curvature)
    hard_turn_ += std::abs(to.value.curvature * speed) * duration;
  filter_.predict({.time = duration,
                   .distance = track.speed * duration,
                   .turn = turning_speed * (to.integral.curvature - from.curvature),
                   .turn_per_bias = turning_speed * duration * tyres.steering_slope,
                   .spin = to.integral.spin_rate - from.spin_rate,
                   .speed = seen.speed,
                   .steered = turning_speed * (to.value.curvature - curvature_before)},
                  tyres);
}

/// Through the delay, by the commands on their way. Then on along the arc for the steering's lag:
/// the heading θ + τω of a first-order lag turns at exactly the commanded rate. Side slip makes the
/// course trail the heading by S|v|/g seconds, so it counts as more lag.
void Estimator::predict_ahead() {
  const Response& response = settings_.vehicle.response;
  const Calibration& learned = filter_.calibration();
  const ActuatorPredictor::Sample& present = actuators_.present();
  const ActuatorPredictor::Sample& delayed = actuators_.after_delay();
  const State& now = estimate_.now;

  // What the model has wrong about the speed fades with the speed's lag, and never reverses it.
  const double surplus = now.speed - present.value.speed;
  const double slowest = settings_.vehicle.limits.min_speed / 2;
  const auto with_surplus = [&](double modelled, double share) {
    const double speed = modelled + share * surplus;
    const bool reversing =
        modelled < 0 || (now.speed < 0 && settings_.vehicle.limits.max_reverse_speed > 0);
    return reversing ? speed : std::max(speed, slowest);
  };
  const double speed = with_surplus(delayed.value.speed, speed_error_kept_);
  const double mean_speed = with_surplus(
      per_delay_ * (delayed.integral.speed - present.integral.speed), speed_error_mean_);
  const double mean_curvature =
      per_delay_ * (delayed.integral.curvature - present.integral.curvature);

  const PoseFilter::Cornering tyres = cornering(speed, delayed.value.curvature);
  const double share = 1 / filter_.understeer_ratio(tyres);
  const double slip_length = learned.side_slip * tyres.load;  // m: the slip angle per curvature
  // A steering that is later than stated still has this much of its recent change to make.
  const double late = filter_.steering_delay();
  const double unmade = late * per_delay_ * (delayed.value.curvature - present.value.curvature);
  const auto stretch = [&](double at_speed, double modelled, double duration, Vec2 course) {
    const motion::OverGround track = over_ground(at_speed, course, now.wind);
    return Stretch{
        learned.speed_scale * track.speed * duration,
        share * track.curvature_ratio *
            (learned.steering_gain * modelled + learned.steering_bias * tyres.steering_slope)};
  };
  const Stretch first = stretch(mean_speed, mean_curvature - unmade, response.delay, now.forward);
  const double first_turn = first.length * first.curvature;
  const Stretch second = stretch(
      speed, delayed.value.curvature, response.steering_lag + late,
      now.wind == Vec2{} ? now.forward : motion::Arc(first_turn).end_direction(now.forward));

  // The two arcs are short, so they are one arc and a step aside. The pose goes `slip_length`
  // further than the body turns, along a course that lies outside its heading.
  const double second_length = second.length + slip_length;
  const double second_turn = second.length * second.curvature;
  const double aside = (second_length * first_turn - first.length * second_turn) / 2 -
                       slip_length * (first_turn + second.curvature * second_length / 2);
  const motion::Arc arc(first_turn + second_turn);
  const Vec2 position = now.pose.position + arc.chord(now.forward, first.length + second_length) +
                        aside * left_of(arc.chord_direction(now.forward));
  Vec2 forward = arc.end_direction(now.forward);
  double heading = now.pose.heading + first_turn + second_turn;
  if (delayed.value.spin_rate != 0 || present.value.spin_rate != 0) {
    const double spin = delayed.integral.spin_rate - present.integral.spin_rate +
                        response.speed_lag * delayed.value.spin_rate;
    forward = motion::Arc(spin).end_direction(forward);
    heading += spin;
  }

  estimate_.ahead = {{position, wrap_angle(heading)}, forward, speed, curvature_, now.wind};
  // Plans and laws keep this much in reserve anyway, so an estimate's noise slows nobody down.
  constexpr double usual_reserve = 1.05;
  if (settings_.on_wheels) {
    // Small commands vanish in any play, and then the gain only seems low.
    constexpr double telling_turn = 0.15;  // rad
    const double at_low_speed = usual_reserve * learned.steering_gain;
    estimate_.turning = {hard_turn_ < telling_turn ? 1 : std::min(1.0, at_low_speed),
                         std::min(1.0, share * at_low_speed)};
  }
  estimate_.coast = std::abs(first.length) + motion::stopping_distance(response, std::abs(speed)) +
                    speed_lag_.extra_lag() * std::abs(speed);
}

/// The inverse of the filter's model of the steering.
double Estimator::calibrated(const Command& asked, const Limits& limits) const {
  const State& state = estimate_.ahead;
  const Calibration& learned = filter_.calibration();
  const double speed = std::max({std::abs(asked.speed), limits.min_speed, rest_speed});
  const double ratio = over_ground(speed, state.forward, state.wind).curvature_ratio;
  const PoseFilter::Cornering tyres =
      cornering(state.speed, ratio == 1 ? asked.curvature : asked.curvature / ratio);
  const double per_gain = 1 / learned.steering_gain;
  const double sent =
      per_gain * asked.curvature * filter_.understeer_ratio(tyres) +
      ratio * tyres.steering_slope * (backlash_.lead() - per_gain * learned.steering_bias);
  const double bend = std::abs(asked.curvature);
  const double needed = bend + std::max(0.0, std::abs(sent) - bend) * (1 / max_trim_share);
  // The usual case, without the divisions of `curvature_at`.
  if (needed < limits.max_curvature && needed * speed < limits.max_yaw_rate &&
      needed * speed * speed < limits.max_lateral_acceleration) {
    return sent;
  }
  const double limit = limits.curvature_at(speed);
  if (bend >= limit) return asked.curvature;  // the guard must see what the law asked for
  const double most = bend + max_trim_share * (limit - bend);
  return std::clamp(sent, -most, most);
}

}  // namespace vfnav::control
