// What a run's records say was commanded, and what the vehicle then did.
#pragma once

#include <filesystem>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::identify {

/// Of a longer run only this many ticks are read, which bounds time and memory.
inline constexpr std::size_t most_ticks = 30'000;

struct Tick {
  double time = 0;
  Actuation command{};      ///< held until the next tick
  double speed = 0;         ///< m/s, measured
  double ground_speed = 0;  ///< m/s
  double heading = 0;       ///< rad, over the ground
};

struct Measurement {
  double time = 0;
  double value = 0;
};

struct Drive {
  std::vector<Tick> ticks{};
  std::vector<Measurement> speeds{};
  std::vector<Measurement> headings{};  ///< unwrapped
  Vec2 wind{};                          ///< m/s, taken as steady
  bool cut_short = false;               ///< at most_ticks
  bool dead_reckoned = false;  ///< the headings come from the steering, and cannot show its bias
};

/// From log.csv. Where a run on hardware has left inputs.csv and poses.csv, the measurements come
/// from those, with the times at which they were made. Throws InputError.
Drive read_drive(const std::filesystem::path& folder, const scenario::Scenario& scenario);

}  // namespace vfnav::identify
