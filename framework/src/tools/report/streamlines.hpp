// A field's integral curves, spaced evenly for a picture.
#pragma once

#include <vector>

#include "vfnav/field.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::report {

using Polyline = std::vector<Vec2>;

/// Each runs the way the field points. The first is the one through the goal. They end before
/// `obstacles`, which may be null. A plan with a cusp or a turn in place has none, because each of
/// its segments has a field of its own over the same ground. `time` is that of `Field::sample_at`.
std::vector<Polyline> streamlines(const Field& field, const Leg& leg, const Box& box,
                                  const Obstacles* obstacles, double time);

}  // namespace vfnav::report
