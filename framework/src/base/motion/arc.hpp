// The project's one arc integrator: motion at a constant curvature, exact to rounding.
#pragma once

#include <cmath>

#include "vfnav/geometry.hpp"

namespace vfnav::motion {

/// An arc, known by the angle that it turns. Its chord points half that angle away from the start
/// direction, and is the arc's length times sin(a) / a for that half angle a.
class Arc {
 public:
  /// `turn` is in rad, left positive.
  [[gnu::always_inline]] explicit Arc(double turn) {
    const double half = turn / 2;
    const double square = half * half;
    // Where a series is exact to rounding, it is quicker than a sine and a cosine.
    if (square < 1e-4) {
      shortening_ = 1 - square * (1.0 / 6 - square * (1.0 / 120));
      cosine_ = 1 - square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
    } else if (square < 0.04) {
      const double fourth = square * square;
      const double eighth = fourth * fourth;
      shortening_ = 1 - (square * (1.0 / 6) - fourth * (1.0 / 120 - square * (1.0 / 5040)) -
                         eighth * (1.0 / 362880 - square * (1.0 / 39916800)));
      cosine_ = 1 - (square * 0.5 - fourth * (1.0 / 24 - square * (1.0 / 720)) -
                     eighth * (1.0 / 40320 - square * (1.0 / 3628800)));
    } else {
      shortening_ = std::sin(half) / half;
      cosine_ = std::cos(half);
    }
    sine_ = half * shortening_;
  }

  /// From the arc's start to its end. `forward` is the unit start direction; `length` is in m, and
  /// is negative in reverse.
  Vec2 chord(Vec2 forward, double length) const {
    return length * shortening_ * chord_direction(forward);
  }

  Vec2 chord_direction(Vec2 forward) const { return cosine_ * forward + sine_ * left_of(forward); }

  Vec2 end_direction(Vec2 forward) const { return chord_direction(chord_direction(forward)); }

 private:
  double shortening_;
  double cosine_;
  double sine_;
};

/// `pose` after `length` m along an arc that turns it by `turn` rad.
inline Pose along_arc(const Pose& pose, double length, double turn) {
  return {pose.position + Arc(turn).chord(unit_vector(pose.heading), length),
          wrap_angle(pose.heading + turn)};
}

}  // namespace vfnav::motion
