// A localiser corrects the pose in steps, while the vehicle stays where it is among its
// surroundings. What earlier scans have shown must make the same step, or it would seem to move.
#pragma once

#include "map/surface_points.hpp"
#include "map/sweep.hpp"

namespace vfnav::map {

/// The shift and turn of the plane that takes the pose by dead reckoning to the estimated pose.
class PoseCorrection {
 public:
  PoseCorrection(const Pose& reckoned, const Pose& estimated);

  Vec2 turned(Vec2 direction) const { return direction.x * turn_ + direction.y * left_of(turn_); }
  Vec2 moved(Vec2 point) const { return to_ + turned(point - from_); }
  Pose moved(const Pose& pose) const { return {moved(pose.position), pose.heading + angle_}; }

  /// Whether `sweep` fits `earlier` better once that has been moved. It does not if the vehicle has
  /// really made the step, as in a skid, or if the step is too small to matter.
  bool is_confirmed(const Sweep& earlier, const Sweep& sweep) const;

  /// `region`, grown to hold what moves into it, and what is close to the body but out of sight.
  Box widened(const Box& region, const Body& body) const;
  /// Moves those of `points` that then lie in `region`.
  void move_within(const Box& region, std::vector<SurfacePoint>& points) const;

 private:
  Vec2 moved_back(Vec2 point) const;
  double largest_shift(const Box& box) const;

  Vec2 from_;
  Vec2 to_;
  double angle_;  ///< rad
  Vec2 turn_;     ///< the same, as a unit vector
};

}  // namespace vfnav::map
