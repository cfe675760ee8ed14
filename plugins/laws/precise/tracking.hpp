// The feedback for a real vehicle. The paper's gain is the curvature that the path leaves unused,
// which is least in a turn, where a wrong model does the most harm. Its field is also gentle, so an
// error from the last turn would outlast the final straight. docs/reference/response.md has the
// results.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/field.hpp"

namespace vfnav::precise {

/// Of the paper's gain on a straight. More than this follows the pose's noise with the steering.
inline constexpr double tracking_gain_ratio = 1.25;

/// rad to add to the heading error, so that the offset y from the path closes at least as fast as
/// y'' + k y' + (k / L) y = 0, with L = 4ζ² / k. `gain` is k, in 1/m per rad.
inline double extra_pull(const FieldSample& field, double gain, double distance_to_go) {
  constexpr double damping = 0.8;           // ζ
  constexpr double steepest = 10 * degree;  // further off, the field's own pull is enough
  const double per_length = gain * (1 / (4 * damping * damping));  // 1/L
  const double own = std::abs(field.approach);
  const double wanted = std::max(own, std::min(std::abs(field.offset) * per_length, steepest));
  // Within about L of the goal an offset can no longer be closed, and trying would cost heading.
  constexpr double kept_at_goal = 0.3;
  const double kept =
      std::min(1.0, kept_at_goal + (1 - kept_at_goal) * distance_to_go * per_length);
  return std::copysign(1, field.offset) * (kept * wanted - own);
}

/// `correction`, in 1/m, held within the room that `followed` leaves on that side of `limit`.
inline double within_room(double correction, double followed, double limit) {
  const double room = limit - (correction > 0 ? followed : -followed);
  // Most of the room is used at once, and the rest only as the error grows toward 90°.
  constexpr double prompt_share = 0.8;
  if (std::abs(correction) <= prompt_share * room) return correction;
  const double share =
      prompt_share + (1 - prompt_share) * std::min(1.0, std::abs(correction) / limit);
  return std::clamp(correction, -share * room, share * room);
}

}  // namespace vfnav::precise
