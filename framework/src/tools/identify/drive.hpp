// What a vehicle was commanded, and what it then did.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "control/platform/platform.hpp"

namespace vfnav::identify {

/// Of a longer drive only this many ticks are read, which bounds time and memory.
inline constexpr std::size_t most_ticks = 30'000;

/// What the fit must know of the vehicle.
struct DrivenVehicle {
  control::PlatformTraits platform{};
  std::function<double(const Actuation&)> yaw_rate{};  ///< rad/s, of an ideal one
  bool steers_by_angle = true;  ///< or else its steering is a curvature, as a unicycle's is
  bool speed_varies = true;
  double max_speed = 1;      ///< m/s. This and the next only set the scale of the search
  double full_steering = 1;  ///< in units of Actuation::steering
};

struct Tick {
  double time = 0;
  Actuation command{};      ///< held until the next tick
  double speed = 0;         ///< m/s, measured; negative in reverse
  double ground_speed = 0;  ///< m/s; only an aircraft needs this and the next
  double heading = 0;       ///< rad, over the ground
};

struct MeasuredSpeed {
  double time = 0;
  double speed = 0;
};

struct MeasuredPose {
  double time = 0;
  Pose pose{};
};

struct Drive {
  DrivenVehicle vehicle{};
  std::vector<Tick> ticks{};
  std::vector<MeasuredSpeed> speeds{};
  std::vector<MeasuredPose> poses{};
  bool has_positions = true;   ///< or else the poses hold only headings
  double longest_gap = 0.05;   ///< s between ticks; across a longer one, the commands are unknown
  Vec2 wind{};                 ///< m/s, taken as steady
  bool cut_short = false;      ///< at most_ticks
  bool dead_reckoned = false;  ///< the poses come from the steering, and cannot show its errors
  std::vector<std::string> warnings{};
};

/// A pose, and where it lies among the ticks.
struct Sample : MeasuredPose {
  std::size_t tick = 1;  ///< it lies between the tick before this one and this one,
  double share = 0;      ///< at this share of the way
  double speed = 0;      ///< m/s, measured
};

/// A few seconds of unbroken motion, with unwrapped headings. Each stretch is fitted with an offset
/// of its own, so that one slip or one jump of the pose does not weigh on all that follows.
using Stretch = std::vector<Sample>;

/// A stretch also ends where the vehicle stands or turns in place, where the pose jumps, and where
/// the ticks have a gap.
std::vector<Stretch> split_into_stretches(const Drive& drive);

}  // namespace vfnav::identify
