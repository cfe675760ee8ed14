// A stand-in for a device, on the wire, with the simulated vehicle behind it: `vfnav emulate`.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vfnav/vehicle.hpp"

namespace vfnav {

struct OccupancyGrid;
struct Scan;

/// Degrees, on WGS 84.
struct Geodetic {
  double latitude = 0;
  double longitude = 0;
};

/// What the emulated devices can sense at one instant.
struct World {
  double time = 0;  ///< s since the emulation began
  /// Of the pose source's antenna, with the scenario's noise. The heading is over the ground.
  Pose pose{};
  Geodetic place{};       ///< `pose.position`, on the globe
  double azimuth = 0;     ///< rad from 0 to 2π, clockwise from true north to the nose
  Vec2 velocity{};        ///< m/s, over the ground
  double yaw_rate = 0;    ///< rad/s
  Actuation actuators{};  ///< as their own sensors would report them
  Vec2 wind{};            ///< m/s, the way the air moves
  std::optional<double>
      start_altitude{};  ///< m above home; an autopilot's emulator moves on from it
  // Both are valid during the step.
  const Scan* scan = nullptr;          ///< only at the steps at which the lidar takes one
  const OccupancyGrid* map = nullptr;  ///< the scenario's, if it has one
};

class Emulator {
 public:
  virtual ~Emulator() = default;

  /// The device's keys that make a run reach this emulator, such as {"device", "/dev/pts/3"}.
  virtual std::vector<std::pair<std::string, std::string>> settings() const = 0;

  /// The names that `inject` takes, as string literals. One that reports a pose may list
  /// "pose_jump", which the framework brings about by moving what `World` shows.
  virtual std::vector<std::string_view> faults() const { return {}; }
  /// The fault lasts from now on.
  virtual void inject(std::string_view /*fault*/) {}

  /// Called every 2 ms, and never waits: takes in what has come, and sends what is due. A chassis
  /// returns what its actuators are now told to do.
  virtual std::optional<Actuation> step(const World& world) = 0;
};

}  // namespace vfnav
