#include "control/estimation/error_filter.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

using Element = ErrorFilter::Element;

// What is known before the first metre, as standard deviations.
// Of full steering: 3° on a car that steers 30°, which covers a badly trimmed servo.
constexpr double initial_bias_sigma = 0.1;
constexpr double initial_gain_sigma = 0.1;  // a linkage that was measured with a ruler
// Of full steering per g: 3°/g on that car. Road cars have 1 to 5°/g.
constexpr double initial_understeer_sigma = 0.1;
constexpr double initial_mounting_sigma = 1.5 * degree;  // a sensor that was mounted by eye
constexpr double initial_slip_sigma = 4 * degree;        // per g; road tyres slip 3 to 7°/g
constexpr double initial_scale_sigma = 0.03;             // a worn or soft tyre

// How far dead reckoning drifts, as standard deviations after one turning radius of travel.
constexpr double drift_along = 0.005;    // radii: the tyres creep by a varying half percent
constexpr double drift_across = 0.002;   // radii: wheels slip less sideways than they do lengthwise
constexpr double drift_heading = 0.002;  // rad: about 0.1°, from bumps and play in the steering
// Of each calibration value's initial sigma: slow, so that noise does not move them.
constexpr double drift_calibration = 0.005;
// And after one second, so that a parked vehicle's estimate still follows its sensor.
constexpr double standing_drift_position = 0.001;  // m
constexpr double standing_drift_heading = 0.0003;  // rad

// Shares of each turn that one gain cannot explain, because a linkage is not linear, and because
// wheels skid in a turn in place.
constexpr double turn_sigma = 0.02;
constexpr double spin_sigma = 0.2;
// s by which the modelled steering may be early or late: a tick or so for the link, and a share of
// the stated delay and lag, which are seldom known better.
constexpr double steering_timing_sigma = 0.03;
constexpr double response_sigma = 0.25;
// s by which a measured speed may be out of step with the pose: one tick at 50 Hz.
constexpr double speed_timing_sigma = 0.02;
// s for which an error of the model keeps its sign, about a steering's response time. Such an error
// adds up over several steps, so it counts for more than white noise of its size.
constexpr double error_correlation_time = 0.3;

constexpr double squared(double value) { return value * value; }

double mistiming(const ErrorFilter::Settings& settings) {
  return steering_timing_sigma + response_sigma * settings.steering_time;
}

/// Applies F to whatever `at` gives for each element: a number of a vector, or a column of a
/// matrix. Only the pose's three rows differ from the identity, so this is far less than a product.
template <class Value, class At>
void apply_jacobian(const ErrorFilter::Step& step, const At& at) {
  const Value turn = step.turn_per_bias * at(Element::steering_bias) +
                     step.turn_per_gain * at(Element::steering_gain) +
                     step.turn_per_understeer * at(Element::understeer) +
                     step.turn_per_delay * at(Element::steering_delay) +
                     step.turn * at(Element::speed_scale);
  const Value across =
      step.distance * (at(Element::heading) - at(Element::heading_offset) + 0.5 * turn) +
      step.slip_per_side_slip * at(Element::side_slip);
  const Value along = step.distance * at(Element::speed_scale);
  at(Element::east) += step.direction.x * along - step.direction.y * across;
  at(Element::north) += step.direction.y * along + step.direction.x * across;
  at(Element::heading) += turn;
}

}  // namespace

ErrorFilter::ErrorFilter(const Settings& settings)
    : settings_(settings),
      // τ takes up about half; the rest is a lag or a rate limit that is wrongly stated.
      timing_sigma_(mistiming(settings) / (settings.steering_time > 0 ? 2 : 1)),
      initial_variance_(Error::Zero()) {
  initial_variance_[steering_bias] = squared(initial_bias_sigma * settings.full_steering);
  initial_variance_[steering_gain] = squared(initial_gain_sigma);
  if (settings.steering_time > 0) initial_variance_[steering_delay] = squared(mistiming(settings));
  if (settings.on_wheels) {
    initial_variance_[understeer] = squared(initial_understeer_sigma * settings.full_steering);
    initial_variance_[heading_offset] = squared(initial_mounting_sigma);
    initial_variance_[side_slip] = squared(initial_slip_sigma);
    initial_variance_[speed_scale] = squared(initial_scale_sigma);
  }
  covariance_ = initial_variance_.asDiagonal();
}

void ErrorFilter::carry(const Step& step, Error& error) {
  apply_jacobian<double>(step, [&](Element element) -> double& { return error[element]; });
}

void ErrorFilter::predict(const Step& step) {
  apply_jacobian<Error>(step, [&](Element element) { return covariance_.col(element); });
  // That was P Fᵀ. F changes its first three rows, and symmetry gives all but their corner.
  for (const Element column : {east, north, heading}) {
    apply_jacobian<double>(step, [&](Element row) -> double& { return covariance_(row, column); });
  }
  constexpr int rest = elements - 3;
  covariance_.topRightCorner<3, rest>() = covariance_.bottomLeftCorner<rest, 3>().transpose();
  const Eigen::Matrix3d corner = covariance_.topLeftCorner<3, 3>();
  covariance_.topLeftCorner<3, 3>() = 0.5 * (corner + corner.transpose());  // against rounding
  add_process_noise(step);
}

void ErrorFilter::add_process_noise(const Step& step) {
  const double radius = settings_.turn_radius;
  const double radii = std::abs(step.distance) / radius;
  const double duration = std::max(std::abs(step.duration), 1e-3);
  const double correlated_steps =
      std::max(1.0, std::max(error_correlation_time, 2 * timing_sigma_) / duration);
  // An aircraft's drift is that of its estimated wind, which no calibration takes up.
  const double drift_radius = settings_.on_wheels ? radius : 2 * radius;
  const double standing = squared(standing_drift_position) * duration;
  const double along = standing + radii * squared(drift_along * drift_radius) +
                       correlated_steps * squared(speed_timing_sigma * step.speed_change);
  const double across = standing + radii * squared(drift_across * drift_radius);

  // A lag spreads the error from a change of the steering over its own length.
  unsettled_rate_ += step.turn_per_delay;
  const double settled = unsettled_rate_ * std::min(1.0, duration / timing_sigma_);
  unsettled_rate_ -= settled;
  const double mistimed_turn = timing_sigma_ * settled;

  const Eigen::Vector2d ahead(step.direction.x, step.direction.y);
  const Eigen::Vector2d left(-step.direction.y, step.direction.x);
  const Eigen::Matrix2d ahead_outer = ahead * ahead.transpose();
  const Eigen::Matrix2d left_outer = left * left.transpose();
  covariance_.topLeftCorner<2, 2>() += along * ahead_outer + across * left_outer;
  covariance_(heading, heading) +=
      squared(standing_drift_heading) * duration + radii * squared(drift_heading) +
      correlated_steps * (squared(turn_sigma * step.turn) + squared(spin_sigma * step.spin) +
                          squared(mistimed_turn));
  covariance_.diagonal() += radii * squared(drift_calibration) * initial_variance_;
}

void ErrorFilter::update(Element element, double innovation, double noise_variance, Error& error) {
  error += (innovation - error[element]) * kalman::update(covariance_, element, noise_variance);
}

void ErrorFilter::reset(Element element, double noise_variance) {
  kalman::reset(covariance_, element, noise_variance);
}

void ErrorFilter::widen_steering_variance() {
  const double bias = variance(steering_bias);
  covariance_(steering_bias, steering_bias) =
      std::max(bias, std::min(2 * bias, initial_variance_[steering_bias]));
  // Or a lag that is not stated would be taken for a low gain.
  constexpr double longest_mistiming = 0.5;  // s
  timing_sigma_ = std::max(timing_sigma_, std::min(2 * timing_sigma_, longest_mistiming));
}

}  // namespace vfnav::control
