// The cheapest chain of ways through the nodes, by dynamic programming. A way costs its length, and
// more for turning, for steering, and for the area between it and the legs that it should keep to.
#pragma once

#include "nodes.hpp"

namespace vfnav::route {

struct NodeChain {
  struct Link {
    Node from{};
    Node to{};
    Connection way{};
    bool blocked = false;  ///< the way meets an obstacle, and a detour must replace it
  };

  std::vector<Link> links{};  ///< none if every way is blocked
  double turning = 0;         ///< rad to either side, in all
  double most_turning = 0;    ///< rad, on two ways in a row
  std::size_t missed = 0;     ///< points
};

/// With `hard`, the ways may steer harder than usual, at a price. A node with an unlimited penalty
/// is left out. `space` is null without obstacles.
NodeChain search_nodes(const Polyline& line, const std::vector<Node>& nodes,
                       const SteeringRange& range, bool hard, const FreeSpace* space);

}  // namespace vfnav::route
