#include <algorithm>
#include <cmath>

#include "../physical_limit.hpp"
#include "motion/bicycle.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::vehicles {

/// The bicycle model, about the middle of the rear axle: κ = tan(steering angle) / wheelbase.
class Ackermann final : public Vehicle {
 public:
  Parameters parameters() override {
    return {{.name = "wheelbase",
             .value = &bicycle_.wheelbase,
             .unit = "m",
             .range = from_to(0.01, 100),
             .help = "The distance between the axles"},
            {.name = "max_steering_angle",
             .value = &max_steering_angle_,
             .unit = "rad",
             .range = strictly_between(0, pi / 2),
             .help = "The largest steering angle of the bicycle model. It is 30 deg if neither "
                     "this key nor vehicle.limits gives a curvature limit"}};
  }

  VehicleTraits traits() const override {
    return {.wheelbase = bicycle_.wheelbase, .actuators = {"steering_angle"}};
  }

  Limits limits(const StatedLimits& stated) const override {
    const double curvature =
        max_steering_angle_
            ? at_most(bicycle_.curvature(*max_steering_angle_), stated.max_curvature,
                      "max_curvature", "wheelbase and max_steering_angle")
            : stated.max_curvature.value_or(bicycle_.curvature(30 * degree));
    const double min_speed = stated.min_speed.value_or(0);
    const double max_speed = stated.max_speed.value_or(std::max(1.0, min_speed));
    return {.min_speed = min_speed,
            .max_speed = max_speed,
            .max_yaw_rate = stated.max_yaw_rate.value_or(curvature * max_speed),
            .max_curvature = curvature};
  }

  Actuation actuation(const Command& command, const State& /*state*/) const override {
    return {.speed = command.speed, .steering = bicycle_.steering(command.curvature)};
  }

  double yaw_rate(const Actuation& actual) const override {
    return bicycle_.yaw_rate(actual.speed, actual.steering);
  }

 private:
  motion::Bicycle bicycle_{.wheelbase = 0.66};
  std::optional<double> max_steering_angle_;
};

}  // namespace vfnav::vehicles

VFNAV_EXPORT(vfnav::plugin<vfnav::vehicles::Ackermann>("ackermann",
                                                       "A car, steered by its front wheels"))
