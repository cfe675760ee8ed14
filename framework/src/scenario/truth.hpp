// The `sim` block: the simulated world's truth, which the controller is never told.
#pragma once

#include "plugins/choice.hpp"

namespace vfnav::scenario {

/// How the drive and the steering differ from the vehicle's model, beyond their `Response`.
struct ActuatorFaults {
  double steering_bias = 0;  ///< in units of Actuation::steering
  double steering_gain = 1;
  double understeer = 0;   ///< rad of steering that are lost per g of lateral acceleration
  double wheel_scale = 1;  ///< the wheels' true radius over the one that the drive assumes
};

/// What is wrong with the measured pose.
struct PoseFaults {
  double position_noise = 0;     ///< m, standard deviation on each axis
  double heading_noise = 0;      ///< rad, standard deviation
  double heading_offset = 0;     ///< rad
  std::optional<double> rate{};  ///< Hz; without it, there is a pose at each tick
  double latency = 0;            ///< s
  double position_wander = 0;    ///< m, standard deviation on each axis
  double heading_wander = 0;     ///< rad, standard deviation
  double wander_time = 10;       ///< s, the time constant of both
  double jump_radius = 0;        ///< m
  double jump_period = 1;        ///< s
};

/// One that only the lidar reveals.
struct HiddenObstacle {
  std::vector<Vec2> corners{};  ///< of a polygon at time 0, or the centre of a circle
  double radius = 0;            ///< m, of a circle
  Vec2 velocity{};              ///< m/s
};

struct Truth {
  plugins::Choice engine{};        ///< if it has no name, the default engine is used
  config::Node engine_settings{};  ///< for the records, with derived defaults where they are known
  Response response{};
  ActuatorFaults actuators{};
  PoseFaults pose{};
  Vec2 wind{};                  ///< m/s, the way the air moves
  bool obstacle_guard = false;  ///< brake for obstacles, as on hardware
  std::vector<HiddenObstacle> obstacles{};
  double range_noise = 0.01;               ///< m, standard deviation of each of the lidar's ranges
  std::optional<double> lidar_fails_at{};  ///< s: from then on, no scan comes
};

}  // namespace vfnav::scenario
