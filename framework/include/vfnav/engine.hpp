// A simulator's physics: how the body moves when its actuators do. `sim.engine` chooses one.
#pragma once

#include "vfnav/vehicle.hpp"

namespace vfnav {

/// How a simulation begins. The steering is straight.
struct EngineStart {
  Pose pose{};                       ///< the heading is the body's
  double speed = 0;                  ///< m/s; negative in reverse
  Vec2 wind{};                       ///< m/s, the way the air moves; zero for a ground vehicle
  const Vehicle* vehicle = nullptr;  ///< it lasts for the whole simulation
};

/// What the actuators truly do during one step. The framework has already applied the scenario's
/// delay, lags, rate limits and faults, so `steering` is what acts on the road, and `speed` is that
/// of the driven wheels' rims.
class EngineStep {
 public:
  virtual ~EngineStep() = default;

  double duration = 0;  ///< s, above 0. It varies, and is at most about 0.01 unless `steady`
  bool steady = false;  ///< the actuators stand at `end` throughout
  Actuation end{};      ///< where they stand after `duration`

  /// Where they stand `elapsed` s into the step.
  virtual Actuation at(double elapsed) const = 0;
};

/// The true motion of the point that is the vehicle's pose: for a car, the middle of its rear axle.
struct TrueMotion {
  Pose pose{};             ///< the heading is the body's, which side slip turns off its course
  Vec2 velocity{};         ///< m/s east and north; an aircraft's is through the air
  double speed = 0;        ///< m/s: the length of `velocity`, negative in reverse
  double yaw_rate = 0;     ///< rad/s
  double wheel_speed = 0;  ///< m/s that the wheels' sensors read; an aircraft's airspeed
};

/// `configure` throws Refusal for a vehicle that the engine cannot simulate, such as an aircraft or
/// one with `Limits::turn_in_place`. Each simulation has its own instance, and a study runs several
/// at once on different threads. The same calls must give the same motion. An exception from
/// `advance` or `motion` ends the run as a fault.
class Engine : public Plugin {
 public:
  static constexpr std::string_view kind = "engine";

  /// Called once, before the others. Coordinates may be as large as 10⁸ m.
  virtual void start(const EngineStart& start) = 0;

  virtual void advance(const EngineStep& step) = 0;

  virtual TrueMotion motion() const = 0;
};

}  // namespace vfnav
