// A vehicle knows its limits, how a command reaches its actuators, and how they make it move.
#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "vfnav/plugin.hpp"

namespace vfnav {

inline constexpr double gravity = 9.80665;  ///< m/s²

/// The two channels that every vehicle is driven by. Delay, lag and bias act on these.
struct Actuation {
  double speed = 0;  ///< m/s; an aircraft's is its airspeed
  double steering =
      0;  ///< whatever turns the vehicle, such as a wheel or bank angle; left positive
  double spin_rate = 0;  ///< rad/s of a turn in place, which only a vehicle that offers it is given

  /// `auto [speed, steering] = ...` gives the first two members.
  template <std::size_t index>
  constexpr double& get() {
    return index == 0 ? speed : steering;
  }
  template <std::size_t index>
  constexpr const double& get() const {
    return index == 0 ? speed : steering;
  }
};

/// The limits that the scenario states under `vehicle.limits`.
struct StatedLimits {
  std::optional<double> min_speed{};
  std::optional<double> max_speed{};
  std::optional<double> max_yaw_rate{};
  std::optional<double> max_curvature{};
};

struct VehicleTraits {
  bool airborne = false;                 ///< drifts with the wind, and cannot stop
  std::optional<double> wheelbase{};     ///< m, if `steering` is a bicycle model's wheel angle
  std::vector<std::string> actuators{};  ///< log columns, in the order of `Vehicle::actuator`
  bool can_turn_in_place = false;        ///< `actuation` and `yaw_rate` take account of `spin_rate`
};

/// `actuation` and `yaw_rate` run in the tick: no allocation, lock or output.
class Vehicle : public Plugin {
 public:
  static constexpr std::string_view kind = "vehicle";

  virtual VehicleTraits traits() const { return {}; }

  /// Completes the stated limits from the physical parameters. Throws Refusal, with a key such as
  /// "limits.max_speed", for one that the vehicle cannot meet.
  virtual Limits limits(const StatedLimits& stated) const = 0;

  virtual Actuation actuation(const Command& command, const State& state) const = 0;

  /// rad/s at which the body turns when the actuators stand at `actual`.
  virtual double yaw_rate(const Actuation& actual) const = 0;

  /// The value of `traits().actuators[index]`.
  virtual double actuator(std::size_t /*index*/, const Actuation& actuation) const {
    return actuation.steering;
  }
};

}  // namespace vfnav

template <>
struct std::tuple_size<vfnav::Actuation> : std::integral_constant<std::size_t, 2> {};
template <std::size_t index>
struct std::tuple_element<index, vfnav::Actuation> : std::type_identity<double> {};
