// The order in which an autopilot runs a mission's items.
#pragma once

#include <vector>

#include "waypoints/commands.hpp"

namespace vfnav::waypoints {

inline constexpr std::size_t max_jumps = 100;  ///< as many as ArduPilot keeps count of
inline constexpr std::size_t max_items_run = 1'000'000;

struct RunOrder {
  /// It ends with the last item, or with the first landing, return or unlimited loiter.
  std::vector<const MissionItem*> once{};
  /// What an endless jump then repeats; empty if the mission ends.
  std::vector<const MissionItem*> lap{};
};

/// A jump is taken as often as it says. It is then passed, and its count starts again, as in
/// ArduPilot; so a jump inside another repeats on each of the outer one's rounds. The result points
/// into `items`. Throws InputError.
RunOrder follow_jumps(const std::vector<MissionItem>& items);

}  // namespace vfnav::waypoints
