#include <algorithm>
#include <cmath>

#include "../physical_limit.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::vehicles {

/// Level, coordinated flight: the nose turns at g tan(bank) / airspeed. Bank is left positive.
class FixedWing final : public Vehicle {
 public:
  Parameters parameters() override {
    return {{.name = "max_bank",
             .value = &max_bank_,
             .unit = "rad",
             .range = {.low = 0, .high = 80 * degree, .includes_low = false},
             .help = "The largest bank angle that vfnav commands"},
            {.name = "stall_speed",
             .value = &stall_speed_,
             .unit = "m/s",
             .range = positive,
             .help = "The stall speed with wings level. min_speed is at least the stall speed at "
                     "max_bank, which is higher"}};
  }

  VehicleTraits traits() const override { return {.airborne = true, .actuators = {"bank"}}; }

  Limits limits(const StatedLimits& stated) const override {
    const double min_speed = minimum_airspeed(stated);
    const double max_speed = stated.max_speed.value_or(min_speed);
    // tan(bank) = vω / g, so this yaw rate keeps the bank within its limit at every airspeed.
    const double yaw_rate = at_most(gravity * std::tan(max_bank_) / max_speed, stated.max_yaw_rate,
                                    "max_yaw_rate", "max_bank and max_speed");
    return {.min_speed = min_speed,
            .max_speed = max_speed,
            .max_yaw_rate = yaw_rate,
            .max_curvature = at_most(yaw_rate / min_speed, stated.max_curvature, "max_curvature",
                                     "max_bank and the airspeeds")};
  }

  /// The course turns at g tan(bank) cos(crab angle) / ground speed.
  Actuation actuation(const Command& command, const State& state) const override {
    const double sin_crab = cross(state.forward, state.wind) / command.speed;
    const double cos_crab = std::sqrt(std::max(1e-6, 1 - sin_crab * sin_crab));
    const double ground_speed = command.speed * cos_crab + dot(state.forward, state.wind);
    const double bank =
        std::atan(command.curvature * ground_speed * ground_speed / (gravity * cos_crab));
    return {.speed = command.speed, .steering = std::clamp(bank, -max_bank_, max_bank_)};
  }

  double yaw_rate(const Actuation& actual) const override {
    return gravity * std::tan(actual.steering) / actual.speed;
  }

 private:
  static constexpr double default_airspeed = 18;  // m/s

  double minimum_airspeed(const StatedLimits& stated) const {
    // In a level turn the wing carries 1 / cos(bank) times the weight.
    const double stall = stall_speed_.value_or(0) / std::sqrt(std::cos(max_bank_));
    const double speed = stated.min_speed.value_or(
        stall_speed_ ? stall : stated.max_speed.value_or(default_airspeed));
    if (speed <= 0) {
      throw Refusal("limits.min_speed",
                    "an aircraft cannot stop; set min_speed to its lowest safe airspeed");
    }
    if (speed < stall) {
      throw Refusal("limits.min_speed",
                    fmt::format("at max_bank the aircraft stalls below {:g} m/s; raise min_speed "
                                "or lower max_bank",
                                stall));
    }
    return speed;
  }

  double max_bank_ = 35 * degree;
  std::optional<double> stall_speed_;
};

}  // namespace vfnav::vehicles

VFNAV_EXPORT(vfnav::plugin<vfnav::vehicles::FixedWing>("fixed_wing",
                                                       "An aircraft that banks to turn"))
