// Makes a Reeds-Shepp path drivable. Its curvature may still jump at a cusp, where the vehicle
// rests.
#pragma once

#include "manoeuvre.hpp"
#include "motion/reeds_shepp.hpp"

namespace vfnav::route {

/// m per m of turning radius. A shorter piece of a Reeds-Shepp path is only rounding.
inline constexpr double negligible_piece = 1e-8;

/// The steering follows the pieces of `path` as fast as `steering` allows, and their lengths are
/// corrected until the manoeuvre ends on `to` again. There is none if a piece would have to vanish.
std::optional<Manoeuvre> add_transitions(const motion::ReedsSheppPath& path, const DriveState& from,
                                         const DriveState& to, const PlanSettings& steering);

}  // namespace vfnav::route
