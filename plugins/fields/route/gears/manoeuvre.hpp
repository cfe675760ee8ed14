// Motion in any gear. Here a PathPoint is the body's: its tangent is the heading, in reverse too,
// and its curvature is the steering's, as in Command.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "../connect.hpp"
#include "vfnav/field.hpp"

namespace vfnav::route {

inline constexpr double rest_speed = 0.01;  // m/s, below which a vehicle counts as standing

/// One clothoid that is driven forward or in reverse, or one turn in place.
struct Step {
  Gear gear = Gear::forward;
  double length = 0;           ///< m, never negative
  double start_curvature = 0;  ///< 1/m
  double end_curvature = 0;
  double turn = 0;  ///< rad, left positive, of a turn in place
};

/// The vehicle stops between two steps wherever the gear changes or the curvature jumps.
using Manoeuvre = std::vector<Step>;

/// Where a manoeuvre begins or ends, and how the vehicle moves just before or after it.
struct DriveState {
  PathPoint point{};
  std::optional<Gear> gear{};  ///< none at rest, where it is free to choose its gear and steering
};

/// +1 forward and -1 in reverse.
inline double sign_of(Gear gear) { return gear == Gear::reverse ? -1 : 1; }

/// The gear that retraces a motion.
Gear opposite(Gear gear);
DriveState opposite(const DriveState& state);

/// `point` as the direction of travel in `gear` sees it. Doing that twice gives `point` again.
inline PathPoint as_travelled(const PathPoint& point, Gear gear) {
  return {point.position, sign_of(gear) * point.tangent, sign_of(gear) * point.curvature};
}

inline Pose pose_of(const PathPoint& point) { return {point.position, angle_of(point.tangent)}; }

/// `pieces` in `gear`. They and `curvature`, at their beginning, are as travelled.
Manoeuvre steps_of(std::span<const Piece> pieces, double curvature, Gear gear = Gear::forward);

/// The part of `step` between two shares of it, from 0 to 1.
Step part_of(const Step& step, double from, double to);

/// The same motion from its end to its beginning.
Manoeuvre retraced(Manoeuvre steps);

PathPoint end_of(PathPoint from, const Step& step);
PathPoint end_of(PathPoint from, std::span<const Step> steps);
double length_of(std::span<const Step> steps);
void append(Manoeuvre& steps, std::span<const Step> more);

/// Whether the vehicle must stop to go on from one gear and curvature to another.
bool needs_stop(Gear gear, double curvature, Gear next_gear, double next_curvature);
int count_stops(std::span<const Step> steps);

/// What a plan pays, in metres of forward driving. What a vehicle cannot do costs `unlimited`.
struct GearCosts {
  double forward = 1;          ///< for each metre
  double reverse = unlimited;  ///< for each metre
  double turn = unlimited;     ///< for each radian of a turn in place
  double cusp = 0;

  double per_metre(Gear gear) const { return gear == Gear::reverse ? reverse : forward; }
  bool drives(Gear gear) const { return per_metre(gear) < unlimited; }
  bool has_cusps() const { return drives(Gear::forward) && drives(Gear::reverse); }
  bool turns_in_place() const { return turn < unlimited; }
  bool changes_gear() const { return has_cusps() || turns_in_place(); }

  /// For a motion that is retraced.
  GearCosts opposite() const { return {reverse, forward, turn, cusp}; }

  /// For a motion that stays in `gear`, which is not a turn in place.
  GearCosts only(Gear gear) const {
    if (gear == Gear::forward) return {forward, unlimited, unlimited, cusp};
    return {unlimited, reverse, unlimited, cusp};
  }

  /// Of a stop between two gears. A vehicle that turns in place needs no time to steer.
  double stop(Gear gear, Gear next) const {
    return gear == Gear::turn_in_place || next == Gear::turn_in_place ? cusp / 4 : cusp;
  }

  /// What `steps` cost beyond their length.
  double extra(std::span<const Step> steps) const;
  /// What the stops at their two ends cost, if there are any.
  double at_ends(const DriveState& from, std::span<const Step> steps, const DriveState& to) const;
  /// All that they cost on open ground.
  double total(const DriveState& from, std::span<const Step> steps, const DriveState& to) const {
    return length_of(steps) + extra(steps) + at_ends(from, steps, to);
  }
};

}  // namespace vfnav::route
