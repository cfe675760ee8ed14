// The quickest turns with bounded curvature and sharpness: steer in, hold, steer out. After
// Fraichard and Scheuer, "From Reeds and Shepp's to continuous-curvature paths", 2004, except that
// a small turn keeps the full sharpness, so that it shrinks to nothing with its angle.
#pragma once

#include <algorithm>
#include <cmath>

#include "clothoid.hpp"

namespace vfnav::route {

/// Turns that begin and end straight. Each is known by its angle, which is positive to the left.
class Turns {
 public:
  /// Where steering in and out alone would turn more than 2 rad, the curvature is lowered: such a
  /// turn curls up on itself and gains nothing.
  Turns(double curvature, double sharpness)
      : curvature_(std::min(curvature, std::sqrt(2 * sharpness))),
        sharpness_(sharpness),
        least_full_turn_(curvature_ * curvature_ / sharpness) {
    const PathPoint steered_in = advance({}, sharpness_, curvature_ / sharpness_);
    centre_ = steered_in.position + left_of(steered_in.tangent) / curvature_;
  }

  double curvature() const { return curvature_; }
  double sharpness() const { return sharpness_; }
  /// The smallest angle at which a turn reaches the full curvature.
  double least_full_turn() const { return least_full_turn_; }
  /// Of the arc of a full left turn that begins at the origin, heading along +x.
  Vec2 centre() const { return centre_; }

  double peak_curvature(double angle) const {
    return std::copysign(std::min(curvature_, std::sqrt(sharpness_ * std::abs(angle))), angle);
  }

  double arc_length(double angle) const {
    return std::max(0.0, std::abs(angle) - least_full_turn_) / curvature_;
  }

  /// From the turn's beginning to its end, measured along its middle heading.
  double chord(double angle) const {
    const double size = std::abs(angle);
    if (size >= least_full_turn_) return 2 * dot(centre_, unit_vector(size / 2));
    const double peak = peak_curvature(size);
    return 2 * advance({.curvature = peak}, -sharpness_, peak / sharpness_).position.x;
  }

 private:
  double curvature_;
  double sharpness_;
  double least_full_turn_;
  Vec2 centre_;
};

/// The turn that leaves a path's first point, or meets its last, whatever the curvature there.
/// It is known by its `extra` angle, beyond what merely straightening the steering turns.
class EndTurn {
 public:
  /// `direction` is +1 to leave `end` and -1 to meet it. |end.curvature| ≤ turns.curvature().
  EndTurn(const Turns& turns, const PathPoint& end, double direction)
      : turns_(&turns),
        direction_(direction),
        ramp_angle_(end.curvature * std::abs(end.curvature) / (2 * turns.sharpness())),
        straightened_(ramp_to_straight(end, direction)),
        wound_back_(ramp_to_straight(end, -direction)) {}

  /// rad that merely straightening the steering turns.
  double ramp_angle() const { return ramp_angle_; }

  /// At the turn's straight end, when `extra` is 0.
  double heading() const { return straightened_.heading; }

  /// Of the whole turn, from straight to straight, that this one is a part of.
  double whole_angle(double extra) const {
    return continues(extra) ? extra + 2 * ramp_angle_ : extra;
  }

  Vec2 straight_end(double extra) const {
    const Pose& from = continues(extra) ? wound_back_ : straightened_;
    const double angle = whole_angle(extra);
    return from.position +
           direction_ * turns_->chord(angle) * unit_vector(from.heading + direction_ * angle / 2);
  }

  /// Of a full turn's arc. `side` is +1 for left and -1 for right.
  Vec2 centre(double side) const {
    const Pose& from = continues(side) ? wound_back_ : straightened_;
    const Vec2 forward = unit_vector(from.heading);
    return from.position + direction_ * turns_->centre().x * forward +
           side * turns_->centre().y * left_of(forward);
  }

 private:
  /// A turn to the side already steered is the rest of one that began earlier.
  bool continues(double extra) const { return extra * ramp_angle_ > 0; }

  Pose ramp_to_straight(const PathPoint& end, double direction) const {
    const double sharpness = std::copysign(turns_->sharpness(), end.curvature);
    const double distance = direction * end.curvature / sharpness;
    return {advance(end, -direction * sharpness, distance).position,
            angle_of(end.tangent) + direction * ramp_angle_};
  }

  const Turns* turns_;
  double direction_;
  double ramp_angle_;
  Pose straightened_;
  Pose wound_back_;
};

}  // namespace vfnav::route
