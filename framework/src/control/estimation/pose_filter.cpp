#include "control/estimation/pose_filter.hpp"

#include <algorithm>

#include "motion/arc.hpp"

namespace vfnav::control {
namespace {

// How far dead reckoning drifts, as standard deviations after one turning radius of travel.
constexpr double drift_along = 0.01;     // radii: a tyre's rolling radius is known to about 1%
constexpr double drift_across = 0.003;   // radii: wheels slip less sideways than they do lengthwise
constexpr double drift_heading = 0.002;  // rad: about 0.1°, from bumps and play in the steering
constexpr double drift_bias = 0.001;     // of full steering: slow, so that noise does not move it
// And after one second, so that a parked vehicle's estimate still follows its sensor.
constexpr double standing_drift_position = 0.001;  // m
constexpr double standing_drift_heading = 0.0003;  // rad

// A share of each turn: the steering's gain is seldom calibrated better.
constexpr double steering_gain_sigma = 0.05;
// s for which an error of the model keeps its sign, about a steering's response time. Such an error
// adds up over several ticks, so it counts for more than white noise of its size.
constexpr double error_correlation_time = 0.3;
// Of full steering: 3° on a car that steers 30°, which covers a badly trimmed servo.
constexpr double initial_bias_sigma = 0.1;
// Of full steering. More is a broken steering, and compensating it would leave no room to turn.
constexpr double max_bias = 0.5;
// Standard deviations. White noise passes this about once in 500 million samples.
constexpr double jump_sigmas = 6;

constexpr double squared(double value) { return value * value; }

}  // namespace

PoseFilter::PoseFilter(const Pose& pose, const Settings& settings)
    : settings_(settings), state_(pose.position.x, pose.position.y, pose.heading, settings.bias) {
  covariance_(steering_bias, steering_bias) = squared(initial_bias_sigma * settings.full_steering);
}

void PoseFilter::predict(const Step& step) {
  const motion::Arc arc(step.turn);
  const Vec2 start_direction = unit_vector(state_[heading]);
  const Vec2 forward = arc.chord_direction(start_direction);
  const Vec2 chord = arc.chord(start_direction, step.distance);
  state_[east] += chord.x;
  state_[north] += chord.y;
  state_[heading] = wrap_angle(state_[heading] + step.turn);

  const Eigen::Vector2d position_per_heading(-step.distance * forward.y, step.distance * forward.x);
  kalman::Matrix<4> jacobian = kalman::Matrix<4>::Identity();
  jacobian.col(heading).head<2>() = position_per_heading;
  jacobian.col(steering_bias).head<2>() = position_per_heading * (step.turn_per_bias / 2);
  jacobian(heading, steering_bias) = step.turn_per_bias;
  covariance_ = jacobian * covariance_ * jacobian.transpose();
  add_process_noise(step, forward);
}

void PoseFilter::add_process_noise(const Step& step, Vec2 forward) {
  const double radius = settings_.turn_radius;
  const double radii = std::abs(step.distance) / radius;
  const double correlated_ticks = std::max(1.0, error_correlation_time / step.duration);
  const double standing = squared(standing_drift_position) * step.duration;
  const double along = standing + radii * squared(drift_along * radius) +
                       correlated_ticks * squared(step.distance_sigma);
  const double across = standing + radii * squared(drift_across * radius);

  const Eigen::Vector2d ahead(forward.x, forward.y);
  const Eigen::Vector2d left(-forward.y, forward.x);
  covariance_.topLeftCorner<2, 2>() +=
      along * ahead * ahead.transpose() + across * left * left.transpose();
  covariance_(heading, heading) +=
      squared(standing_drift_heading) * step.duration + radii * squared(drift_heading) +
      correlated_ticks * (squared(steering_gain_sigma * step.turn) + squared(step.turn_sigma));
  covariance_(steering_bias, steering_bias) +=
      radii * squared(drift_bias * settings_.full_steering);
}

void PoseFilter::update(const Pose& measured) {
  const Pose predicted = pose();
  const Vec2 step_error = measured.position - predicted.position - residual_.position;
  east_noise_.add(step_error.x);
  north_noise_.add(step_error.y);
  heading_noise_.add(wrap_angle(measured.heading - predicted.heading - residual_.heading));

  update(heading, predicted.heading + wrap_angle(measured.heading - predicted.heading),
         heading_noise_);
  update(east, measured.position.x, east_noise_);
  update(north, measured.position.y, north_noise_);
  state_[heading] = wrap_angle(state_[heading]);
  const double most = max_bias * settings_.full_steering;
  state_[steering_bias] = std::clamp(bias(), -most, most);
  residual_ = {measured.position - pose().position, wrap_angle(measured.heading - state_[heading])};
}

void PoseFilter::update(Element element, double measured, const NoiseEstimator& noise) {
  const double innovation = measured - state_[element];
  const double expected = covariance_(element, element) + noise.variance();
  if (noise.settled() && squared(innovation) <= squared(jump_sigmas) * expected) {
    state_ += innovation *
              kalman::update<4>(covariance_, kalman::Vector<4>::Unit(element), noise.variance());
    return;
  }
  state_[element] = measured;
  kalman::reset(covariance_, element, noise.variance());
  // A heading that keeps jumping may mean that the bias has changed.
  if (element == heading && noise.settled()) {
    const double initial = squared(initial_bias_sigma * settings_.full_steering);
    kalman::reset(covariance_, steering_bias,
                  std::min(2 * covariance_(steering_bias, steering_bias), initial));
  }
}

PoseError PoseFilter::uncertainty() const {
  return {std::sqrt(std::max({0.0, covariance_(east, east), covariance_(north, north)})),
          std::sqrt(std::max(0.0, covariance_(heading, heading)))};
}

}  // namespace vfnav::control
