// Gives way to what the lidar has seen to move, such as people.
//
// Nothing is predicted: a point that moves might come from where it is in any direction, at up to a
// stated speed. So the vehicle passes such a point only if the point cannot reach its lane before
// the whole body is past. Otherwise it stops short of the point, and stays out of its way.
#pragma once

#include <span>

#include "control/vehicle_model.hpp"
#include "map/body.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::control {

class MovingObstacles {
 public:
  struct Place {
    Vec2 position{};
    Vec2 forward{};  ///< a unit vector
  };

  /// `speed` is the most that a point moves at, in m/s.
  MovingObstacles(const map::Body& body, double speed, const VehicleModel& vehicle);

  /// The body at `to` is close to one of `points`, and closer than it was at `from`.
  bool is_approached(std::span<const Vec2> points, const Place& from, const Place& to) const;

  /// m that the vehicle may go on along an arc of `curvature`, before it must stand to give way.
  /// `direction` is -1 in reverse, and `speed` is a magnitude.
  double room_to_yield(std::span<const Vec2> points, const Place& place, double direction,
                       double curvature, double speed) const;

 private:
  double gap(Vec2 point, const Place& place) const;
  double time_to_cover(double distance, double speed, double top_speed) const;

  Box outline_;           ///< about the body, in its own frame
  double speed_;          ///< m/s
  double stand_off_;      ///< m that the vehicle keeps from a moving point
  double acceleration_;   ///< m/s²
  double reaction_time_;  ///< s
  Limits limits_;
};

}  // namespace vfnav::control
