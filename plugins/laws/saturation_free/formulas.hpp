// The mathematics of the saturation-free law: section IV of the FT-C2VF paper, and the smoothing of
// its section VI.
#pragma once

#include <algorithm>
#include <cmath>

#include "../../fixed_power.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::saturation_free {

/// The law reaches κ̄ exactly at a heading error of 90°, and rounding could carry it past. It works
/// to this share of κ̄ and ω̄, so that every command lies strictly inside the limits.
inline constexpr double strictly_inside = 1 - 1e-12;

/// κ_c = κ_χ - (κ̄ - |κ_χ|) h(sin θ_e), where h(x) = sign(x) |x|^α, made linear for |x| < ε_d.
class CurvatureFeedback {
 public:
  CurvatureFeedback() = default;
  CurvatureFeedback(double alpha, double smoothing)
      : to_alpha_(alpha),
        smoothing_(smoothing),
        slope_(smoothing > 0 ? std::pow(smoothing, alpha - 1) : 0) {}

  double operator()(double field_curvature, double sin_error, double max_curvature) const {
    const double size = std::min(std::abs(sin_error), 1.0);
    const double shaped = size < smoothing_ ? slope_ * size : to_alpha_(size);
    // Another author's field may bend past the limit; the feedback must not then change sign.
    const double gain = std::max(0.0, strictly_inside * max_curvature - std::abs(field_curvature));
    return field_curvature - gain * std::copysign(shaped, sin_error);
  }

 private:
  FixedPower to_alpha_;
  double smoothing_ = 0;
  double slope_ = 0;
};

/// v_r - v₋: the room above `least_speed`, from v₊ and ω̄/|κ_c| as resistances in parallel. It is
/// the paper's bound with the fractions cleared, so κ_c = 0 and v₊ = v₋ divide by nothing.
inline double speed_room(double curvature, double least_speed, const Limits& limits) {
  const double bend = std::min(std::abs(curvature), limits.max_curvature);
  const double straight_room = limits.max_speed - least_speed;
  const double turn_room = strictly_inside * limits.max_yaw_rate - least_speed * bend;
  if (straight_room <= 0 || turn_room <= 0) return 0;
  return straight_room * turn_room / (turn_room + straight_room * bend);
}

/// Ξ = ‖ξ - ξ_d‖² + μ (1 - cos θ_e). Near θ_e = 0, 1 - cos cancels and sin² / (1 + cos) does not.
inline double configuration_error(Vec2 to_goal, double sin_error, double cos_error, double mu) {
  // The first term is 1 - |cos|, and the second is 0 unless the vehicle faces away.
  const double size = std::abs(cos_error);
  const double versine = sin_error * sin_error / (1 + size) + (size - cos_error);
  return dot(to_goal, to_goal) + mu * versine;
}

}  // namespace vfnav::saturation_free
