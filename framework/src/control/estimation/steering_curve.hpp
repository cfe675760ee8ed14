// The curvature that a vehicle's steering gives, and how it changes with the steering.
#pragma once

#include <algorithm>

#include "control/vehicle_model.hpp"

namespace vfnav::control {

/// The slope ∂κ/∂δ is fitted as s₀ + s₂κ², which is exact for a car, a unicycle and a banked
/// aircraft. So a small error of the steering becomes one of the curvature with no call to the
/// vehicle plugin, whose tangent would be much of a tick's time.
class SteeringCurve {
 public:
  /// `vehicle` must outlive this.
  explicit SteeringCurve(const VehicleModel& vehicle) : vehicle_(&vehicle) {}

  /// At `speed`, in m/s. It calls the vehicle plugin.
  void fit(double speed) {
    const Limits& limits = vehicle_->limits;
    fitted_speed_ = probe_speed(speed);
    const Command tightest{std::max(limits.min_speed, limits.max_yaw_rate / limits.max_curvature),
                           limits.max_curvature};
    full_steering_ = std::abs(vehicle_->plugin->actuation(tightest, {}).steering);
    const double nudge = 1e-4 * full_steering_;
    const double at_full = curvature(speed, full_steering_);
    straight_slope_ = (curvature(speed, nudge) - curvature(speed, 0)) / nudge;
    const double full_slope = (curvature(speed, full_steering_ + nudge) - at_full) / nudge;
    slope_growth_ = (full_slope - straight_slope_) / (at_full * at_full);
  }

  double fitted_speed() const { return fitted_speed_; }
  /// The steering for the tightest turn, in units of Actuation::steering.
  double full_steering() const { return full_steering_; }

  /// 1/m, through the air for an aircraft. It calls the vehicle plugin.
  double curvature(double speed, double steering) const {
    const double probe = probe_speed(speed);
    const double per_speed = 1 / probe;
    return vehicle_->plugin->yaw_rate({probe, steering}) * per_speed;
  }

  /// 1/m for each unit of steering, where the steering gives `curvature`.
  double slope(double curvature) const {
    return straight_slope_ + slope_growth_ * curvature * curvature;
  }

 private:
  /// A car at rest has a curvature too, though it has no yaw rate.
  double probe_speed(double speed) const {
    return std::max({std::abs(speed), vehicle_->limits.min_speed / 2, 0.01});
  }

  const VehicleModel* vehicle_;
  double fitted_speed_ = 0;
  double full_steering_ = 1;
  double straight_slope_ = 1;
  double slope_growth_ = 0;
};

}  // namespace vfnav::control
