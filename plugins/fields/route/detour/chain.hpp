// A route among obstacles, in parts that can be replaced one at a time.
#pragma once

#include "free_space.hpp"

namespace vfnav::route {

/// A part of a route that is known to be free.
struct Edge {
  PathPoint from{};
  Manoeuvre steps{};
  /// m: its length, and more for what is unwelcome in it. Stops at its two ends are not included.
  double cost = unlimited;
};

/// Edges in order, each ending where the next begins. None of them is empty.
using Chain = std::vector<Edge>;

/// An edge between two states, and what it costs with the stops at its ends.
struct Link {
  Edge edge{};
  double cost = unlimited;
};

/// `costs`, but with only one gear if both states drive in it. Links are then many times quicker.
GearCosts keeping_gear(const GearCosts& costs, const DriveState& from, const DriveState& to);

/// The cheapest of the few most promising connections, if one is free and costs less than `most`.
Link link(const DriveState& from, const DriveState& to, const FreeSpace& space,
          const PlanSettings& steering, const GearCosts& costs, double most);

}  // namespace vfnav::route
