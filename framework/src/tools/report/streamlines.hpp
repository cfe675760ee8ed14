// A field's integral curves, spaced evenly for a picture.
#pragma once

#include <vector>

#include "vfnav/field.hpp"

namespace vfnav::report {

using Polyline = std::vector<Vec2>;

/// Each runs the way the field points. The first is the one through the goal.
std::vector<Polyline> streamlines(const Field& field, const Leg& leg, const Box& box);

}  // namespace vfnav::report
