// A series is planned forward. A vehicle that can change gear then saves its loops with manoeuvres.
#pragma once

#include "../detour/detour.hpp"

namespace vfnav::route {

/// A part of the way through a series.
struct Span {
  DriveState from{};
  Manoeuvre steps{};
  Target to{};
  double final_straight = 0;  ///< m
  /// m along it at which waypoints are passed, in order. Unlimited means at its end.
  std::vector<double> passes{};
  bool blocked = false;   ///< the steps meet an obstacle, and a detour must replace them
  Manoeuvre otherwise{};  ///< a free way, if one is known, in case there is no such detour
  std::size_t link = 0;   ///< the link of the forward plan that it ends in
};

/// Wherever a manoeuvre between two waypoints is free and clearly cheaper, it replaces the forward
/// way. `space` is null without obstacles.
std::vector<Span> take_shortcuts(const std::vector<Span>& forward, const SteeringRange& range,
                                 const GearCosts& costs, const FreeSpace* space);

}  // namespace vfnav::route
