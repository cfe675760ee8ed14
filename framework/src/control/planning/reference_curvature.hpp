// The paper's κ_ref: how sharply the field itself bends on the way to the goal.
#pragma once

#include "vfnav/field.hpp"

namespace vfnav::control {

/// The largest |curvature| on the field's curve from the leg's start to a tenth of a turning radius
/// from its goal, or for 500 turning radii if there is none. A measurement must not end a run, so
/// it just stops short where the field fails.
double reference_curvature(const Field& field, const Leg& leg, bool has_goal) noexcept;

}  // namespace vfnav::control
