// How a simulated vehicle and an obstacle met.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "vfnav/geometry.hpp"

namespace vfnav::metrics {

struct Contact {
  enum class Kind {
    moved_into,          ///< the vehicle's own motion closed the gap, even if it was braking
    hit_while_standing,  ///< a moving obstacle ran into it
    hit_while_braking,   ///< likewise, as it slowed under a command below its speed
    hit_while_passing    ///< likewise, as it drove on
  };
  static constexpr std::array<std::string_view, 4> kind_names{
      "moved_into", "hit_while_standing", "hit_while_braking", "hit_while_passing"};

  Kind kind = Kind::moved_into;
  double time = 0;   ///< s
  Vec2 position{};   ///< of the vehicle's pose
  double speed = 0;  ///< m/s, of the vehicle
  bool braking = false;
  /// Its index in `sim.obstacles`. Nothing for the map and `obstacles`.
  std::optional<std::size_t> obstacle{};
};

}  // namespace vfnav::metrics
