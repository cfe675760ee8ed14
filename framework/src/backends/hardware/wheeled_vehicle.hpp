// What the monitors know of a wheeled vehicle, and how far it may stray from its commands.
#pragma once

#include "motion/bicycle.hpp"
#include "vfnav/field.hpp"

namespace vfnav::hardware {

/// A speed controller may overshoot its command by this factor.
inline constexpr double speed_overshoot = 1.2;
/// m/s on top of that. It is more than the 0.2 m/s to which a VESC's slower commands are raised.
inline constexpr double speed_margin = 0.3;

struct WheeledVehicle {
  Limits limits{};
  Response response{};
  std::optional<double> wheelbase{};  ///< m; without one, the steering is a curvature
  double pose_latency = 0;            ///< s

  /// m/s, a magnitude. A turn in place asks for no speed.
  double max_speed_in(Gear gear) const {
    if (gear == Gear::turn_in_place) return 0;
    return gear == Gear::reverse ? limits.max_reverse_speed : limits.max_speed;
  }

  /// 1/m
  double curvature_of(double steering) const {
    return wheelbase ? motion::Bicycle{*wheelbase}.curvature(steering) : steering;
  }

  /// 1/m: what a badly aligned steering, 6° off, adds to every command.
  double worst_bias() const { return wheelbase ? 6 * degree / *wheelbase : 0; }

  /// 1/m by which the steering may differ from its command. A third of the limit covers a wrong
  /// gain and play, and is still far from a wrong sign.
  double curvature_tolerance() const { return std::max(limits.max_curvature / 3, worst_bias()); }
};

}  // namespace vfnav::hardware
