// Keeps a real vehicle able to stop short of every obstacle, whatever the field and the law ask.
#pragma once

#include "control/decision.hpp"
#include "control/vehicle_model.hpp"

namespace vfnav::map {
class ObstacleMap;
}

namespace vfnav::control {

/// It lowers the speed to what can be braked away with the steering held as commanded, and refuses
/// steering whose way is already too short. So a route may skirt a wall, only more slowly.
class ObstacleGuard {
 public:
  struct Settings {
    double period = 0.02;  ///< s between ticks
    VehicleModel vehicle{};
    std::shared_ptr<const map::ObstacleMap> obstacles{};  ///< not null
    bool can_stop = true;  ///< if not, it must always have room to turn away instead
  };

  explicit ObstacleGuard(Settings settings);

  /// Runs in the tick. `asked` is within the limits; `previous` is the last tick's curvature.
  Command restrain(const Command& asked, double previous, const State& state);

  /// The vehicle cannot go on: it has been brought to a stand, or it is one that cannot slow down.
  bool blocked() const { return blocked_; }

 private:
  /// The vehicle on a predicted way.
  struct Rollout {
    Vec2 position{};
    Vec2 forward{};
    double curvature = 0;

    void advance(double length, double end_curvature);
  };

  double braking_distance(double speed) const;
  double steered(double curvature, double target, double time) const;
  double gap_at(Vec2 position, double needed) const;
  double free_distance(Rollout rollout, double target, double speed, double most) const;
  bool can_turn_away(const State& state) const;

  Settings settings_;
  double dead_time_;       ///< s for which the speed is as good as kept after a stop is commanded
  double deceleration_;    ///< m/s²
  double slowing_time_;    ///< s in which the room to spare may be used up
  double curvature_rate_;  ///< 1/m per s that the steering allows
  double curvature_ = 0;   ///< 1/m: where the commands so far have brought the steering
  double standing_ = 0;    ///< s for which the vehicle has been held at a stand
  bool blocked_ = false;
};

}  // namespace vfnav::control
