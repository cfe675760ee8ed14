#include "control/estimation/pose_filter.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "motion/arc.hpp"

namespace vfnav::control {
namespace {

// s between corrections: a little under 0.1, so that each pose of a 10 Hz source is one.
constexpr double correction_period = 0.085;
// s without a pose, after which the uncertainty is updated all the same.
constexpr double longest_silence = 1.5;
// Standard deviations of an innovation. Beyond the first it is used at once. Beyond the second it
// is a jump, which white noise gives about once in 2 million positions.
constexpr double surprise_sigmas = 4;
constexpr double jump_sigmas = 5.5;
// A position that has jumped of late is likely to jump again.
constexpr double recurrent_jump_sigmas = 3.5;
// More jumps than this in a row are taken for motion, or for a rise of the noise.
constexpr int longest_streak = 2;
// s in which a jump of the heading fades from the uncertainty.
constexpr double heading_jump_memory = 3;

// No estimate goes past these. More is a broken vehicle, or no room would be left to turn.
constexpr double max_bias = 0.5;         // of full steering; also per g, for the understeer
constexpr double max_scale = 2;          // of the speed, either way
constexpr double max_gain_error = 1.4;   // as a factor on the stated gain, either way
constexpr double max_angle = 0.2;        // rad: the heading offset, and the side slip per g
constexpr double max_extra_delay = 0.4;  // s; beyond it, τ Δω is too coarse a model of a delay

/// The share of an estimated heading offset to use: half of it at two standard deviations. On a
/// short move the estimate is mostly noise, and would turn a good heading into a bad one.
double significance(double learned, double variance) {
  const double signal = mean_square(learned * learned);
  return signal > 0 ? signal / (signal + mean_square(4 * variance)) : 0;
}

}  // namespace

void PoseFilter::start(double time, const Pose& measured, const Calibration& calibration,
                       const ErrorFilter::Settings& settings) {
  settings_ = settings;
  errors_ = ErrorFilter(settings);
  odometry_ = errors_at_ = {.time = time};
  history_.add(odometry_);
  corrected_at_ = time;
  position_ = measured.position;
  heading_ = measured.heading;
  calibration_ = calibration;
  stated_gain_ = calibration.steering_gain;
  heading_offset_ = stated_offset_ = calibration.heading_offset;
  publish();
}

double PoseFilter::driven_turn(const Odometry& step) const {
  return turn_share_ * (calibration_.steering_gain * (step.turn - steering_delay_ * step.steered) +
                        calibration_.steering_bias * step.turn_per_bias);
}

[[gnu::always_inline]] inline PoseFilter::Motion PoseFilter::motion_over(
    const Odometry& step) const {
  const double driven = driven_turn(step);
  const double slip = -calibration_.side_slip * cornering_.load * driven;
  const motion::Arc arc(driven + step.spin);
  return {.shift = arc.chord(forward_, calibration_.speed_scale * step.distance) +
                   slip * left_of(arc.chord_direction(forward_)),
          .turn = driven + step.spin,
          .forward = arc.end_direction(forward_)};
}

void PoseFilter::predict(const Odometry& step, Cornering cornering) {
  cornering_ = cornering;
  turn_share_ = calibration_.speed_scale / understeer_ratio(cornering);
  const Motion motion = motion_over(step);
  position_ = position_ + motion.shift;
  heading_ = wrap_angle(heading_ + motion.turn);
  forward_ = motion.forward;
  Odometry totals = odometry_ + step;
  totals.speed = step.speed;
  history_.add(totals);
  odometry_ = totals;
  if (odometry_.time - corrected_at_ < longest_silence) return;
  corrected_at_ = odometry_.time;
  batch_ = {};
  predict_errors_to(odometry_);
  publish();
}

void PoseFilter::update(const Pose& measured, double age) {
  Pose expected{position_, heading_};
  std::optional<Odometry> earlier;
  if (age > 0) earlier = history_.at(odometry_.time - age);
  const Odometry& then = earlier ? *earlier : odometry_;
  if (earlier) {
    const Motion back = motion_over(then - odometry_);
    expected = {position_ + back.shift, heading_ + back.turn};
  }
  const Pose innovation{measured.position - expected.position,
                        wrap_angle(measured.heading - expected.heading)};
  const Pose step_error{innovation.position - residual_.position,
                        innovation.heading - residual_.heading};
  const double position_distance = position_sigmas_squared(innovation.position, residual_.position);
  residual_.position = {innovation.position.x, innovation.position.y};
  residual_.heading = innovation.heading;
  const double heading_variance =
      errors_.variance(ErrorFilter::heading) + heading_noise_.variance();
  constexpr double gate = surprise_sigmas * surprise_sigmas;
  if (!position_noise_.settled() ||
      position_distance > std::min(gate, jump_gate(innovation.position)) ||
      mean_square(innovation.heading) > gate * heading_variance) {
    return correct_at_once(innovation, then, step_error);
  }

  position_noise_.add(step_error.position);
  heading_noise_.add(step_error.heading);
  jump_streak_ = std::max(0, jump_streak_ - 1);
  batch_.innovation = {batch_.innovation.position + innovation.position,
                       batch_.innovation.heading + innovation.heading};
  batch_.odometry = batch_.odometry + (then - errors_at_);
  ++batch_.count;
  if (odometry_.time - corrected_at_ >= correction_period) correct_by_batch();
}

/// The squared Mahalanobis distance of the last position, or of the mean of the last two if that is
/// more. A jump of a few times the noise shows only in the mean.
double PoseFilter::position_sigmas_squared(Vec2 innovation, Vec2 previous) const {
  const double noise = position_noise_.variance();
  const double estimate =
      std::max(errors_.variance(ErrorFilter::east), errors_.variance(ErrorFilter::north));
  const Vec2 mean = 0.5 * (innovation + previous);
  return std::max(dot(innovation, innovation) / (estimate + noise),
                  dot(mean, mean) / (estimate + noise / 2));
}

double PoseFilter::jump_gate(Vec2 innovation) const {
  return mean_square(jumps_.expects(innovation) ? recurrent_jump_sigmas : jump_sigmas);
}

void PoseFilter::correct_by_batch() {
  const double weight = 1.0 / batch_.count;
  predict_errors_to(combined(errors_at_, weight, batch_.odometry));
  const Vec2 offset = weight * batch_.innovation.position;
  ErrorFilter::Error error = ErrorFilter::Error::Zero();
  errors_.update(ErrorFilter::heading, weight * batch_.innovation.heading,
                 weight * heading_noise_.variance(), error);
  errors_.update(ErrorFilter::east, offset.x, weight * position_noise_.variance(), error);
  errors_.update(ErrorFilter::north, offset.y, weight * position_noise_.variance(), error);
  apply(error);
}

/// The poses of the open batch are dropped: they were measured before whatever has happened.
void PoseFilter::correct_at_once(const Pose& innovation, const Odometry& odometry,
                                 const Pose& step_error) {
  predict_errors_to(odometry);
  const bool settled = position_noise_.settled();
  constexpr double gate = jump_sigmas * jump_sigmas;
  const double position_variance =
      std::max(errors_.variance(ErrorFilter::east), errors_.variance(ErrorFilter::north)) +
      position_noise_.variance();
  const bool position_jumps =
      !settled ||
      position_sigmas_squared(innovation.position, innovation.position - step_error.position) >
          jump_gate(innovation.position);
  const bool heading_jumps =
      !settled || mean_square(innovation.heading) >
                      gate * (errors_.variance(ErrorFilter::heading) + heading_noise_.variance());
  const bool isolated = settled && jump_streak_ < longest_streak;
  const bool jumps = settled && (position_jumps || heading_jumps);
  jump_streak_ = std::clamp(jump_streak_ + (jumps ? 1 : -1), 0, 2 * longest_streak);
  if (!position_jumps || !isolated) position_noise_.add(step_error.position);
  if (!heading_jumps || !isolated) heading_noise_.add(step_error.heading);

  ErrorFilter::Error error = ErrorFilter::Error::Zero();
  const auto measure = [&](ErrorFilter::Element element, double difference, double noise,
                           bool replace) {
    if (!replace) return errors_.update(element, difference, noise, error);
    errors_.reset(element, noise);
    error[element] = difference;
  };
  measure(ErrorFilter::heading, innovation.heading, heading_noise_.variance(), heading_jumps);
  measure(ErrorFilter::east, innovation.position.x, position_noise_.variance(), position_jumps);
  measure(ErrorFilter::north, innovation.position.y, position_noise_.variance(), position_jumps);
  if (settled && position_jumps) jumps_.add(innovation.position, position_variance, isolated);
  if (settled && heading_jumps) {
    errors_.widen_steering_variance();
    heading_jump_ = std::max(heading_jump_, std::abs(innovation.heading));
  }
  apply(error);
}

ErrorFilter::Step PoseFilter::linearised(const Odometry& from, const Odometry& to) const {
  const Odometry step = to - from;
  const double gain = turn_share_ * calibration_.steering_gain;
  const double turn = driven_turn(step);
  const double turn_to_middle = gain * (from.turn + step.turn / 2 - odometry_.turn) + from.spin +
                                step.spin / 2 - odometry_.spin;
  return {.duration = step.time,
          .direction = motion::Arc(turn_to_middle).end_direction(forward_),
          .distance = calibration_.speed_scale * step.distance,
          .turn = turn,
          .spin = step.spin,
          .turn_per_bias = turn_share_ * step.turn_per_bias,
          .turn_per_gain = turn_share_ * (step.turn - steering_delay_ * step.steered),
          .turn_per_understeer = -turn * turn_share_ * cornering_.steering_slope * cornering_.load,
          .turn_per_delay = -gain * step.steered,
          .slip_per_side_slip = -cornering_.load * turn,
          .speed_change = step.speed};
}

void PoseFilter::predict_errors_to(const Odometry& odometry) {
  const ErrorFilter::Step step = linearised(std::exchange(errors_at_, odometry), odometry);
  errors_.predict(step);
  const double duration = std::max(step.duration, 0.0);
  jumps_.age(duration);
  if (heading_jump_ > 0) heading_jump_ *= std::max(0.0, 1 - duration / heading_jump_memory);
}

/// `error` is for the moment of the measurements, and is first carried on to the present.
void PoseFilter::apply(ErrorFilter::Error& error) {
  using enum ErrorFilter::Element;
  residual_ = {residual_.position - Vec2{error[east], error[north]},
               residual_.heading - error[heading]};
  ErrorFilter::carry(linearised(errors_at_, odometry_), error);
  position_ = position_ + Vec2{error[east], error[north]};
  heading_ = wrap_angle(heading_ + error[heading]);

  const auto correct = [&](double& value, ErrorFilter::Element element, double low, double high) {
    value = std::clamp(value + error[element], low, high);
  };
  const double most_steering = max_bias * settings_.full_steering;
  correct(calibration_.steering_bias, steering_bias, -most_steering, most_steering);
  correct(calibration_.steering_gain, steering_gain, stated_gain_ / max_gain_error,
          stated_gain_ * max_gain_error);
  correct(calibration_.understeer, understeer, -most_steering, most_steering);
  correct(heading_offset_, heading_offset, -max_angle, max_angle);
  correct(calibration_.side_slip, side_slip, -max_angle, max_angle);
  correct(calibration_.speed_scale, speed_scale, 1 / max_scale, max_scale);
  correct(steering_delay_, steering_delay, -settings_.steering_time, max_extra_delay);

  batch_ = {};
  corrected_at_ = odometry_.time;
  publish();
}

/// Renews all that follows from the state and its covariance.
void PoseFilter::publish() {
  const double learned = heading_offset_ - stated_offset_;
  const double offset_variance = errors_.variance(ErrorFilter::heading_offset);
  const double used = significance(learned, offset_variance);
  calibration_.heading_offset = stated_offset_ + used * learned;
  forward_ = unit_vector(heading_ - heading_offset_);
  unused_offset_ = motion::Arc((1 - used) * learned).end_direction({1, 0});

  // A jump is the difference of two errors, so each has half of its variance.
  const double heading_variance = errors_.variance(ErrorFilter::heading) + used * offset_variance +
                                  mean_square(heading_jump_) / 2;
  const double position_variance =
      std::max(errors_.variance(ErrorFilter::east), errors_.variance(ErrorFilter::north)) +
      jumps_.variance();
  uncertainty_ = {std::sqrt(std::max(0.0, position_variance)),
                  std::sqrt(std::max(0.0, heading_variance))};
}

}  // namespace vfnav::control
