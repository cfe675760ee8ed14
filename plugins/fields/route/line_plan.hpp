// The path that joins a given line and then follows it.
#pragma once

#include "connect.hpp"
#include "detour/detour.hpp"
#include "gears/segmented_path.hpp"
#include "steering_range.hpp"
#include "wind_fit.hpp"

namespace vfnav::route {

/// A long line is planned a part at a time, so that a plan's cost does not grow with it.
struct LinePlan {
  SegmentedPath path;
  double beyond = 0;              ///< m of the line left after the path's end
  double renew_from = unlimited;  ///< the path's station from which the next part is wanted
  /// Only if the line was moved for the wind: m of the given line left after each knot.
  std::vector<double> given_left{};
};

/// `outset` is the vehicle's, and `leg.line` has points. Only the join goes round obstacles. At a
/// corner of the line, the vehicle turns in place.
LinePlan plan_line(const Leg& leg, const Outset& outset, const SteeringRange& range,
                   const DetourSettings& detour, const WindBound& wind, double max_offset);

}  // namespace vfnav::route
