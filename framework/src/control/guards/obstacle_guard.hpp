// Keeps a real vehicle able to stop short of every obstacle, whatever the field and the law ask.
#pragma once

#include "control/decision.hpp"
#include "control/guards/moving_obstacles.hpp"
#include "control/vehicle_model.hpp"
#include "map/snapshot.hpp"

namespace vfnav::control {

/// It lowers the speed to what can be braked away with the steering held as commanded, and refuses
/// steering whose way is already too short. So a route may skirt a wall, only more slowly. It does
/// the same in reverse, and for the rate of a turn in place. With a lidar, the way that braking
/// takes must also be known to be free, and must end short of anything that moves.
class ObstacleGuard {
 public:
  struct Settings {
    double period = 0.02;  ///< s between ticks
    VehicleModel vehicle{};
    map::Body body{};
    bool can_stop = true;  ///< if not, it must always have room to turn away instead
    bool has_lidar = false;
    double obstacle_speed = 0;  ///< m/s, as in LidarSettings
  };

  explicit ObstacleGuard(Settings settings);

  /// Runs in the tick. `asked` is within the limits; `previous` is the last tick's curvature. All
  /// three are the body's own, so speeds are negative in reverse.
  Command restrain(const Command& asked, double previous, const State& state,
                   const map::Snapshot& obstacles);

  /// The vehicle cannot go on: it has been brought to a stand, or it is one that cannot slow down.
  bool blocked() const { return blocked_; }
  /// It is an aircraft, or has a lowest speed.
  bool cannot_stand() const {
    return !settings_.can_stop || settings_.vehicle.limits.min_speed > 0;
  }
  /// The vehicle is asked to move, and has been kept at a stand for a moment or more.
  bool holds() const;
  /// It is held by something that will not move away by itself.
  bool is_stuck() const { return holds() && hindrance_ != Hindrance::moving_obstacle; }
  /// What held it last, as a clause for the user.
  std::string_view hindrance() const;

 private:
  /// The vehicle on a predicted way. In a turn in place, lengths and speeds are those of the
  /// corner that is farthest from the pose.
  struct Rollout {
    Vec2 position{};
    Vec2 forward{};
    double curvature = 0;
    double direction = 1;    ///< -1 in reverse, or in a turn in place to the right
    double spin_radius = 0;  ///< m to that corner; 0 unless it turns in place

    void advance(double length, double end_curvature);
  };

  enum class Hindrance { obstacle, unseen_space, moving_obstacle };

  /// What the room ahead allows. The speeds are magnitudes.
  struct Allowance {
    double speed = 0;        ///< m/s
    double ahead = 0;        ///< m that are free
    double braking = 0;      ///< m that are needed to stop
    bool held_back = false;  ///< `speed` is under what was asked, or the room is too short
    bool stands = false;     ///< the vehicle is asked to move, and is not getting on
    Hindrance hindrance = Hindrance::obstacle;
  };

  Allowance allow(const Rollout& here, double target, double speed, double asked) const;
  Allowance restrain_drive(Command& command, double previous, const State& state) const;
  Allowance restrain_spin(Command& command, const State& state) const;
  void follow_start(const Pose& pose);
  double leverage(const Rollout& rollout) const;
  double braking_distance(const Rollout& rollout, double speed) const;
  double steered(double curvature, double target, double time) const;
  double gap_at(const Rollout& rollout, double needed, double useful) const;
  double free_distance(Rollout rollout, double target, double speed, double most) const;
  void shorten_by_lidar(Allowance& room, Rollout rollout, double target, double speed) const;
  double steered_over(const Rollout& rollout, double target, double speed, double length,
                      double stride) const;
  bool can_turn_away(const State& state) const;

  Settings settings_;
  const map::Snapshot* obstacles_ = nullptr;  ///< during `restrain`
  MovingObstacles moving_;
  double dead_time_;       ///< s for which the speed is as good as kept after a stop is commanded
  double deceleration_;    ///< m/s²
  double slowing_time_;    ///< s in which the room to spare may be used up
  double curvature_rate_;  ///< 1/m per s that the steering allows
  double curvature_ = 0;   ///< 1/m: where the commands so far have brought the steering
  double speed_ = 0;       ///< m/s, as last commanded
  double spin_rate_ = 0;   ///< rad/s: the same for a turn in place, which no sensor reports
  double waived_ = 0;      ///< m of the clearance, until a vehicle that began inside it has left
  double standing_ = 0;    ///< s for which the vehicle has been held at a stand
  Hindrance hindrance_ = Hindrance::obstacle;
  bool has_moved_ = false;
  bool blocked_ = false;
};

}  // namespace vfnav::control
