// The project's one bicycle model, about the middle of the rear axle: κ = tan(δ) / L.
#pragma once

#include <cmath>

namespace vfnav::motion {

/// Steering angles δ are in rad and curvatures κ in 1/m, both left positive.
struct Bicycle {
  double wheelbase = 1;  ///< L, m

  double curvature(double steering) const { return std::tan(steering) / wheelbase; }
  double steering(double curvature) const { return std::atan(wheelbase * curvature); }
  /// rad/s, at `speed` in m/s.
  double yaw_rate(double speed, double steering) const {
    return speed * std::tan(steering) / wheelbase;
  }
};

}  // namespace vfnav::motion
