// Small obstacles on a straight leg, which a route steps round without giving up the leg.
#pragma once

#include <optional>
#include <vector>

#include "../detour/free_space.hpp"

namespace vfnav::route {

struct Swerve {
  double begin = 0;  ///< m along the leg, where it is blocked
  double end = 0;
  /// m to the left at which a parallel to the leg is free. There is one for each side that has
  /// room.
  std::vector<double> offsets{};
};

/// For the leg from `from` to `to`, of which the first `driven` m are behind the vehicle. There is
/// no result if an obstacle is too wide, or too near an end. `radius` is the usual turn's, in m.
std::optional<std::vector<Swerve>> find_swerves(const FreeSpace& space, Vec2 from, Vec2 to,
                                                double driven, double radius);

}  // namespace vfnav::route
