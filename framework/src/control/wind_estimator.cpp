#include "control/wind_estimator.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

constexpr double likely_wind = 5;             // m/s
constexpr double wind_drift = 0.15;           // m/s after one second
constexpr double airspeed_error = 0.5;        // m/s, as a mean over one second
constexpr double compass_error = 3 * degree;  // likewise

}  // namespace

void WindEstimator::update(const Observation& seen) {
  if (!seen.ground_speed || !std::isfinite(*seen.ground_speed + seen.nose_heading.value_or(0))) {
    return;
  }
  const Vec2 velocity = *seen.ground_speed * unit_vector(seen.pose.heading);
  const double elapsed = time_ ? std::clamp(seen.time - *time_, 1e-6, 1.0) : 1;
  if (!time_ && seen.nose_heading) wind_ = velocity - seen.speed * unit_vector(*seen.nose_heading);
  const double doubt = time_ ? wind_drift * wind_drift * elapsed : likely_wind * likely_wind;
  covariance_.disturb({1, 0}, doubt);
  covariance_.disturb({0, 1}, doubt);
  time_ = seen.time;

  // The airspeed tells the wind along the nose, and the compass the wind across it.
  const Vec2 nose = unit_vector(seen.nose_heading.value_or(angle_of(velocity - wind_)));
  const Vec2 closing = velocity - seen.speed * nose;
  absorb(nose, dot(nose, closing - wind_), airspeed_error * airspeed_error / elapsed);
  if (seen.nose_heading) {
    const double error = std::max(airspeed_error, compass_error * seen.speed);
    absorb(left_of(nose), cross(nose, closing - wind_), error * error / elapsed);
  }
}

void WindEstimator::absorb(Vec2 direction, double innovation, double variance) {
  const auto gain = covariance_.observe({direction.x, direction.y}, variance);
  wind_ = wind_ + innovation * Vec2{gain[0], gain[1]};
}

}  // namespace vfnav::control
