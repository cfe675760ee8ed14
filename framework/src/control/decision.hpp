// What goes into a tick and what comes out. Plain values, so they can cross threads by copy.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "control/outcome.hpp"
#include "vfnav/field.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::control {

/// Under this speed, in m/s, a vehicle is at rest.
inline constexpr double rest_speed = 0.01;

/// What a backend's sensors report.
struct Observation {
  double time = 0;       ///< s since the mission began
  Pose pose{};           ///< as measured
  double pose_time = 0;  ///< when it was measured; unchanged while no new pose comes
  double speed = 0;      ///< m/s; an aircraft's is its airspeed

  // An aircraft's, as of `pose_time`. With both, the wind is known at once; with the ground speed
  // alone, after a turn.
  std::optional<double> ground_speed{};  ///< m/s, along `pose.heading`, which is the course
  std::optional<double> nose_heading{};  ///< rad, counter-clockwise from east
  std::optional<double> altitude{};      ///< m above home
};

/// A waypoint has been reached, or several in a row.
struct Arrival {
  int waypoint = 0;     ///< the first of them
  double fraction = 1;  ///< how far from the previous tick to this one it happened
  int approaches = 1;
  int count = 1;
  double turn_radius = 0;  ///< m, on which the tolerance for passing them depended
};

/// The field has been planned, for a new leg or again for the same one.
struct Plan {
  std::int64_t leg = 0;  ///< counted from 0, through every loop of the mission
  int waypoint = 0;
  State start{};
  double reference_curvature = 0;     ///< 1/m: the largest on the field's curve from `start`
  std::optional<double> remaining{};  ///< m of a path, when it is planned again
  double planning_time = 0;           ///< s on the wall clock
};

/// The end of a run.
struct Ending {
  Outcome outcome = Outcome::fault;
  std::string reason{};
};

/// What the controller is busy with.
enum class Activity : std::uint8_t {
  idle,      ///< it has no mission, or the mission has ended
  planning,  ///< it has no plan for its goal yet
  driving,
  waiting,  ///< for a way to clear
  paused
};

/// Of a run's field and law together.
inline constexpr std::size_t max_signals = 32;
using SignalValues = std::array<double, max_signals>;

struct Decision {
  double time = 0;
  int waypoint = 0;  ///< the index of the one being driven to, or paused at
  State state{};
  Vec2 steered{1, 0};         ///< the direction of travel that the law compared with the field
  FieldSample field{};        ///< the last sample, while the field is not being followed
  Command command{};          ///< after the guard
  Gear gear = Gear::forward;  ///< the present one, which changes only at rest
  Actuation actuation{};      ///< the command, for the actuators
  bool saturated = false;     ///< the law asked for a limit on turning, or more
  bool guarded = false;       ///< the guard changed the command
  std::optional<double> altitude{};  ///< m above home to fly at, if the mission has altitudes
  std::optional<Arrival> arrival{};
  std::optional<Plan> plan{};
  std::optional<Outcome> outcome{};  ///< of the run. Once set, it stays
  Activity activity = Activity::planning;
  /// For a controller that takes goal after goal: how the last mission ended, until the next one.
  std::optional<Outcome> mission_outcome{};
  /// `Field::error` at the recorded position, if the backend has called `measure_error`.
  std::optional<double> tracking_error{};
  SignalValues signals{};  ///< the field's and then the law's, as each was last called
};

}  // namespace vfnav::control
