#include <algorithm>
#include <cmath>

#include "../physical_limit.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::vehicles {

/// The bicycle model, about the middle of the rear axle: κ = tan(steering angle) / wheelbase.
class Ackermann final : public Vehicle {
 public:
  Parameters parameters() override {
    return {{.name = "wheelbase",
             .value = &wheelbase_,
             .unit = "m",
             .range = from_to(0.01, 100),
             .help = "distance between the axles"},
            {.name = "max_steering_angle",
             .value = &max_steering_angle_,
             .unit = "rad",
             .range = strictly_between(0, pi / 2),
             .help = "of the bicycle model; 30° if the limits give no curvature either"}};
  }

  VehicleTraits traits() const override {
    return {.wheelbase = wheelbase_, .actuators = {"steering_angle"}};
  }

  Limits limits(const StatedLimits& stated) const override {
    const double curvature =
        max_steering_angle_
            ? at_most(std::tan(*max_steering_angle_) / wheelbase_, stated.max_curvature,
                      "max_curvature", "wheelbase and max_steering_angle")
            : stated.max_curvature.value_or(std::tan(30 * degree) / wheelbase_);
    const double min_speed = stated.min_speed.value_or(0);
    const double max_speed = stated.max_speed.value_or(std::max(1.0, min_speed));
    return {.min_speed = min_speed,
            .max_speed = max_speed,
            .max_yaw_rate = stated.max_yaw_rate.value_or(curvature * max_speed),
            .max_curvature = curvature};
  }

  Actuation actuation(const Command& command, const State& /*state*/) const override {
    return {.speed = command.speed, .steering = std::atan(wheelbase_ * command.curvature)};
  }

  double yaw_rate(const Actuation& actual) const override {
    return actual.speed * std::tan(actual.steering) / wheelbase_;
  }

 private:
  double wheelbase_ = 0.66;
  std::optional<double> max_steering_angle_;
};

}  // namespace vfnav::vehicles

VFNAV_EXPORT(vfnav::plugin<vfnav::vehicles::Ackermann>("ackermann",
                                                       "A car, steered by its front wheels"))
