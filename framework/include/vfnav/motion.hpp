// What a vehicle is doing, may do and is asked to do. Positive curvature turns left.
#pragma once

#include <algorithm>
#include <atomic>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "vfnav/geometry.hpp"

namespace vfnav {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The admissible commands, the paper's set U: v₋ ≤ v ≤ v₊, |κ| ≤ κ̄ and |vκ| ≤ ω̄.
struct Limits {
  double min_speed = 0;                         ///< v₋, m/s
  double max_speed = 1;                         ///< v₊, m/s
  double max_yaw_rate = 1;                      ///< ω̄, rad/s
  double max_curvature = 1;                     ///< κ̄, 1/m
  double max_acceleration = unlimited;          ///< m/s², speeding up or braking
  double max_lateral_acceleration = unlimited;  ///< m/s², v²|κ|
  double max_reverse_speed = 0;                 ///< m/s, a magnitude; 0 is forward only
  bool turn_in_place = false;                   ///< it can turn at rest, within `max_yaw_rate`

  /// The tightest turn at `speed`, which is not negative.
  double curvature_at(double speed) const {
    return std::min(max_curvature,
                    std::min(max_yaw_rate, max_lateral_acceleration / speed) / speed);
  }
  /// The speed at which `curvature` reaches the limit on yaw rate or on lateral acceleration.
  double speed_at(double curvature) const {
    const double radius = 1 / std::abs(curvature);
    return std::min(max_yaw_rate * radius, std::sqrt(max_lateral_acceleration * radius));
  }
};

/// How the actuators follow a command: a delay, then a rate-limited first-order lag each.
struct Response {
  double delay = 0;                      ///< s
  double speed_lag = 0;                  ///< s
  double steering_lag = 0;               ///< s
  double max_acceleration = unlimited;   ///< m/s²
  double max_steering_rate = unlimited;  ///< units of Actuation::steering per second
  double dead_band = 0;          ///< m/s: the slowest commanded speed that moves the vehicle
  double steering_backlash = 0;  ///< the total play, in units of Actuation::steering

  bool ideal() const {
    return delay == 0 && speed_lag == 0 && steering_lag == 0 && max_acceleration == unlimited &&
           max_steering_rate == unlimited && dead_band == 0 && steering_backlash == 0;
  }
};

/// The controller's estimate of the vehicle. Fields and laws get it as it will be when the next
/// command takes hold, unless `compensate` is off.
struct State {
  Pose pose{};
  Vec2 forward{1, 0};    ///< the heading as a unit vector
  double speed = 0;      ///< m/s; an aircraft's is its airspeed
  double curvature = 0;  ///< 1/m, over the ground
  Vec2 wind{};           ///< m/s, the way the air moves; zero for a ground vehicle
};

struct Tolerance {
  double position = 0.05;   ///< m
  double heading = degree;  ///< rad
};

struct Goal {
  Pose pose{};
  double speed = 0;              ///< m/s at the goal, and the leg's v₋; 0 stops there
  Tolerance tolerance{};         ///< with a heading of π, any heading will do
  double max_speed = unlimited;  ///< m/s that a law which plans its speed keeps under on the way
};

/// A point of a reference path. From each point to the next, the curvature changes at a steady
/// rate.
struct LinePoint {
  Vec2 position{};
  Vec2 tangent{1, 0};            ///< a unit vector
  double curvature = 0;          ///< 1/m
  double station = 0;            ///< m from the line's first point
  double max_speed = unlimited;  ///< m/s, from here to the next point
};

/// The reference path: the user's path, smoothed. Its last point is the goal.
struct Line {
  std::span<const LinePoint> points{};  ///< none on the way to a waypoint; they outlast the field
  int laps = 0;                         ///< of a closed line, which ends where it begins; else 0
  bool join_nearest = false;            ///< rather than at the first point
  std::optional<double> remaining{};    ///< when planning again: the last sample's
};

class Obstacles;

/// The way from where the vehicle is to one waypoint.
struct Leg {
  State start{};
  Goal goal{};
  Limits limits{};
  Line line{};

  // Only for a field with `FieldTraits::plans_ahead`.
  std::span<const Goal> onward{};  ///< the goals after `goal`; valid until the next `begin`
  std::optional<Vec2> from{};      ///< the waypoint before `goal`, if it had no heading

  /// What is in the way now: `Context::obstacles` or a newer map, and what the lidar has seen.
  /// Space that nothing has seen counts as free. Null if there is nothing; else valid until the
  /// next `begin`.
  const Obstacles* obstacles = nullptr;
  /// If it is not null and becomes true, this plan is no longer wanted, and `begin` may return or
  /// throw at once.
  const std::atomic<bool>* cancelled = nullptr;
};

/// A curvature rather than a yaw rate, so that a car at rest can still steer.
struct Command {
  double speed = 0;      ///< m/s; negative in reverse
  double curvature = 0;  ///< 1/m; the yaw rate is speed × curvature, in reverse too
  double spin_rate = 0;  ///< rad/s of a turn in place. Only the framework sets it, never a law

  /// `auto [speed, curvature] = ...` gives the first two members.
  template <std::size_t index>
  constexpr double& get() {
    return index == 0 ? speed : curvature;
  }
  template <std::size_t index>
  constexpr const double& get() const {
    return index == 0 ? speed : curvature;
  }
};

}  // namespace vfnav

template <>
struct std::tuple_size<vfnav::Command> : std::integral_constant<std::size_t, 2> {};
template <std::size_t index>
struct std::tuple_element<index, vfnav::Command> : std::type_identity<double> {};
