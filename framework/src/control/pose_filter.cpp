#include "control/pose_filter.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

// How far dead reckoning drifts, as standard deviations after one turning radius of travel.
constexpr double drift_along = 0.01;     // radii
constexpr double drift_across = 0.003;   // radii
constexpr double drift_heading = 0.002;  // rad
constexpr double drift_bias = 0.001;     // of full steering
// And after one second, so that a parked vehicle's estimate still follows its sensor.
constexpr double creep_position = 0.001;  // m
constexpr double creep_heading = 0.0003;  // rad

constexpr double steering_gain_error = 0.05;
constexpr double error_duration = 0.3;  // s for which an error of the model keeps its sign
constexpr double likely_bias = 0.1;     // of full steering
constexpr double most_bias = 0.5;       // of full steering
constexpr double jump = 6;              // standard deviations

constexpr double squared(double value) { return value * value; }

}  // namespace

Pose along_arc(const Pose& pose, double distance, double turn) {
  const double half = turn / 2;
  const double shortening = std::abs(half) < 0.01 ? 1 - half * half / 6 : std::sin(half) / half;
  return {pose.position + distance * shortening * unit_vector(pose.heading + half),
          wrap_angle(pose.heading + turn)};
}

void NoiseGauge::add(double step_error) {
  constexpr int memory = 200;                           // samples
  double sample = squared(step_error - previous_) / 6;  // a second difference of the noise
  previous_ = step_error;
  if (settled()) sample = std::min(sample, 25 * variance());  // one jump is not noise
  if (count_ > 0) variance_ += (sample - variance_) / count_;
  count_ = std::min(count_ + 1, memory);
}

PoseFilter::PoseFilter(const Pose& pose, const Settings& settings)
    : settings_(settings), pose_(pose), bias_(settings.bias) {
  covariance_.reset(steering, squared(likely_bias * settings.full_steering));
}

void PoseFilter::predict(const Step& step) {
  const Vec2 forward = unit_vector(pose_.heading + step.turn / 2);
  pose_ = along_arc(pose_, step.distance, step.turn);
  covariance_.couple(heading, steering, step.turn_per_bias / 2);
  covariance_.couple(east, heading, -step.distance * forward.y);
  covariance_.couple(north, heading, step.distance * forward.x);
  covariance_.couple(heading, steering, step.turn_per_bias / 2);

  const double radius = settings_.turn_radius;
  const double radii = std::abs(step.distance) / radius;
  const double lasting = std::max(1.0, error_duration / step.duration);
  const double creep = squared(creep_position) * step.duration;
  covariance_.disturb({forward.x, forward.y, 0, 0}, creep + radii * squared(drift_along * radius) +
                                                        lasting * squared(step.distance_doubt));
  covariance_.disturb({-forward.y, forward.x, 0, 0},
                      creep + radii * squared(drift_across * radius));
  covariance_.disturb(
      {0, 0, 1, 0},
      squared(creep_heading) * step.duration + radii * squared(drift_heading) +
          lasting * (squared(steering_gain_error * step.turn) + squared(step.turn_doubt)));
  covariance_.disturb({0, 0, 0, 1}, radii * squared(drift_bias * settings_.full_steering));
}

void PoseFilter::correct(const Pose& measured) {
  const Vec2 step_error = measured.position - pose_.position - residual_.position;
  position_noise_x_.add(step_error.x);
  position_noise_y_.add(step_error.y);
  heading_noise_.add(wrap_angle(measured.heading - pose_.heading - residual_.heading));

  absorb(heading, pose_.heading + wrap_angle(measured.heading - pose_.heading), heading_noise_);
  absorb(east, measured.position.x, position_noise_x_);
  absorb(north, measured.position.y, position_noise_y_);
  pose_.heading = wrap_angle(pose_.heading);
  const double most = most_bias * settings_.full_steering;
  bias_ = std::clamp(bias_, -most, most);
  residual_ = {measured.position - pose_.position, wrap_angle(measured.heading - pose_.heading)};
}

void PoseFilter::absorb(Element element, double measured, const NoiseGauge& noise) {
  const double innovation = measured - value(element);
  const double expected = covariance_.variance(element) + noise.variance();
  if (!noise.settled() || squared(innovation) > squared(jump) * expected) {
    value(element) = measured;
    covariance_.reset(element, noise.variance());
    // A heading that keeps jumping may mean that the bias has changed.
    if (element == heading && noise.settled()) {
      const double most = squared(likely_bias * settings_.full_steering);
      covariance_.reset(steering, std::min(2 * covariance_.variance(steering), most));
    }
    return;
  }
  Covariance<4>::Vector direction{};
  direction[element] = 1;
  const auto gain = covariance_.observe(direction, noise.variance());
  for (const Element other : {east, north, heading, steering})
    value(other) += gain[other] * innovation;
}

double& PoseFilter::value(Element element) {
  if (element == heading) return pose_.heading;
  if (element == steering) return bias_;
  return element == east ? pose_.position.x : pose_.position.y;
}

PoseError PoseFilter::uncertainty() const {
  return {std::sqrt(std::max({0.0, covariance_.variance(east), covariance_.variance(north)})),
          std::sqrt(std::max(0.0, covariance_.variance(heading)))};
}

}  // namespace vfnav::control
