#include "control/platform/wind_estimator.hpp"

#include <algorithm>

namespace vfnav::control {
namespace {

// Standard deviations.
constexpr double initial_wind_sigma = 5;  // m/s: a moderate breeze, usual for a small aircraft
constexpr double initial_offset_sigma = 3 * degree;  // a compass calibrated in the field
// m/s after one second. The estimate then follows a change in a few seconds, and not each gust.
constexpr double wind_drift = 0.15;
constexpr double airspeed_sigma = 0.5;        // m/s: a small pitot tube, as a mean over one second
constexpr double compass_sigma = 2 * degree;  // likewise; it includes side slip

}  // namespace

void WindEstimator::update(const Observation& seen) {
  if (!seen.ground_speed || !std::isfinite(*seen.ground_speed + seen.nose_heading.value_or(0))) {
    return;
  }
  const Vec2 velocity = *seen.ground_speed * unit_vector(seen.pose.heading);
  const double elapsed = time_ ? std::clamp(seen.time - *time_, 1e-6, 1.0) : 1;
  if (time_) {
    covariance_.diagonal().head<2>().array() += wind_drift * wind_drift * elapsed;
  } else {
    covariance_.diagonal() =
        Eigen::Array3d(initial_wind_sigma, initial_wind_sigma, initial_offset_sigma).square();
    if (seen.nose_heading) {
      const Vec2 first = velocity - seen.speed * unit_vector(*seen.nose_heading);
      state_.head<2>() << first.x, first.y;
    }
  }
  time_ = seen.time;

  // The airspeed tells the wind along the nose, and the compass the wind across it.
  const double offset_before = compass_offset();
  const Vec2 nose = unit_vector(seen.nose_heading ? *seen.nose_heading + offset_before
                                                  : angle_of(velocity - wind()));
  const Vec2 measured_wind = velocity - seen.speed * nose;
  const auto measure = [&](const kalman::Vector<3>& h, double innovation, double sigma) {
    state_ += innovation * kalman::update<3>(covariance_, h, sigma * sigma / elapsed);
  };
  measure({nose.x, nose.y, 0}, dot(nose, measured_wind - wind()), airspeed_sigma);
  if (!seen.nose_heading) return;
  measure({-nose.y, nose.x, seen.speed},
          cross(nose, measured_wind - wind()) - seen.speed * (compass_offset() - offset_before),
          std::max(airspeed_sigma, compass_sigma * seen.speed));
}

}  // namespace vfnav::control
