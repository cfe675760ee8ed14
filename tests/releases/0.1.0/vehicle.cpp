#include <cmath>
#include <vfnav/vehicle.hpp>

using namespace vfnav;

/// Four-wheel steering: the axles turn by equal and opposite angles. The pose is between them.
class ReleasedVehicle final : public Vehicle {
 public:
  Parameters parameters() override {
    return {{.name = "wheelbase",
             .value = &wheelbase_,
             .unit = "m",
             .range = positive,
             .help = "distance between the axles"}};
  }

  VehicleTraits traits() const override { return {.actuators = {"steering_angle"}}; }

  Limits limits(const StatedLimits& stated) const override {
    const double tightest = 2 * std::tan(30 * degree) / wheelbase_;
    const double curvature = stated.max_curvature.value_or(tightest);
    if (curvature > tightest) {
      throw Refusal("limits.max_curvature", "the wheels do not turn that far; lower it");
    }
    const double max_speed = stated.max_speed.value_or(1);
    return {.min_speed = stated.min_speed.value_or(0),
            .max_speed = max_speed,
            .max_yaw_rate = stated.max_yaw_rate.value_or(curvature * max_speed),
            .max_curvature = curvature};
  }

  Actuation actuation(const Command& command, const State& /*state*/) const override {
    return {.speed = command.speed, .steering = std::atan(command.curvature * wheelbase_ / 2)};
  }

  double yaw_rate(const Actuation& actual) const override {
    return actual.speed * 2 * std::tan(actual.steering) / wheelbase_;
  }

 private:
  double wheelbase_ = 1;
};

VFNAV_EXPORT(plugin<ReleasedVehicle>("released_vehicle", "A car with four-wheel steering"))
