// A path while it is being shaped: close nodes, joined by straight links.
#pragma once

#include <vector>

#include "paths/outline.hpp"

namespace vfnav::paths {

struct ChainNode {
  Vec2 position{};
  double origin = 0;    ///< m: the outline's station that this node stands for
  double pressure = 0;  ///< 1/m: the bound's multiplier here, over the penalty's stiffness
};

/// A closed chain ends with its first node again, one outline's length on.
using Chain = std::vector<ChainNode>;

/// `spacing` is the longest link wanted, in m.
Chain chain_along(const Outline& outline, Stretch stretch, double spacing);

bool is_uneven(const Chain& chain, double spacing);

/// The same curve with evenly spaced nodes, by cubic interpolation.
Chain respaced(const Chain& chain, double spacing);

/// With the nodes moved onto the B-spline that they control. A spline through them then has the
/// chain's own curvatures, where it would have overshot them at the ends of each tight bend.
Chain relaxed(Chain chain, bool closed);

}  // namespace vfnav::paths
