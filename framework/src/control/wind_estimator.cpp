#include "control/wind_estimator.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

constexpr double likely_wind = 5;             // m/s
constexpr double wind_drift = 0.15;           // m/s after one second
constexpr double airspeed_error = 0.5;        // m/s, as a mean over one second
constexpr double compass_error = 2 * degree;  // likewise
constexpr double likely_compass_offset = 3 * degree;

}  // namespace

void WindEstimator::update(const Observation& seen) {
  if (!seen.ground_speed || !std::isfinite(*seen.ground_speed + seen.nose_heading.value_or(0))) {
    return;
  }
  const Vec2 velocity = *seen.ground_speed * unit_vector(seen.pose.heading);
  const double elapsed = time_ ? std::clamp(seen.time - *time_, 1e-6, 1.0) : 1;
  if (!time_ && seen.nose_heading) wind_ = velocity - seen.speed * unit_vector(*seen.nose_heading);
  const double doubt = time_ ? wind_drift * wind_drift * elapsed : likely_wind * likely_wind;
  covariance_.disturb({1, 0, 0}, doubt);
  covariance_.disturb({0, 1, 0}, doubt);
  if (!time_) covariance_.reset(2, likely_compass_offset * likely_compass_offset);
  time_ = seen.time;

  // The airspeed tells the wind along the nose, and the compass the wind across it.
  const Vec2 nose = unit_vector(seen.nose_heading ? *seen.nose_heading + compass_offset_
                                                  : angle_of(velocity - wind_));
  const Vec2 closing = velocity - seen.speed * nose;
  const double offset = compass_offset_;
  absorb({nose.x, nose.y, 0}, dot(nose, closing - wind_),
         airspeed_error * airspeed_error / elapsed);
  if (seen.nose_heading) {
    const double error = std::max(airspeed_error, compass_error * seen.speed);
    absorb({-nose.y, nose.x, seen.speed},
           cross(nose, closing - wind_) - seen.speed * (compass_offset_ - offset),
           error * error / elapsed);
  }
}

void WindEstimator::absorb(const Covariance<3>::Vector& direction, double innovation,
                           double variance) {
  const auto gain = covariance_.observe(direction, variance);
  wind_ = wind_ + innovation * Vec2{gain[0], gain[1]};
  compass_offset_ += innovation * gain[2];
}

}  // namespace vfnav::control
