#include <algorithm>

#include "../physical_limit.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::vehicles {

/// The paper's kinematic model. Its steering channel is the curvature itself, in 1/m.
class Unicycle final : public Vehicle {
 public:
  Parameters parameters() override {
    return {
        {.name = "track",
         .value = &track_,
         .unit = "m",
         .range = from_to(0.01, 100),
         .help =
             "The distance between the drive wheels. If you give it, the wheel speeds are logged"},
        {.name = "max_wheel_speed",
         .value = &max_wheel_speed_,
         .unit = "m/s",
         .range = positive,
         .help = "The highest speed of a wheel at its rim. It limits max_speed + max_yaw_rate × "
                 "track / 2"}};
  }

  void configure(const Context& /*context*/) override {
    if (max_wheel_speed_ && !track_) {
      throw Refusal("max_wheel_speed", "max_wheel_speed needs the wheels' track; add 'track'");
    }
    if (max_wheel_speed_) max_spin_rate_ = *max_wheel_speed_ / (*track_ / 2);
  }

  VehicleTraits traits() const override {
    if (!track_) return {.can_turn_in_place = true};
    return {.actuators = {"left_wheel_speed", "right_wheel_speed"}, .can_turn_in_place = true};
  }

  Limits limits(const StatedLimits& stated) const override {
    // By default the tightest turn just stops the inner wheel.
    const double curvature = stated.max_curvature.value_or(track_ ? 2 / *track_ : 1);
    const double min_speed = stated.min_speed.value_or(0);
    double max_speed = stated.max_speed.value_or(std::max(1.0, min_speed));
    if (max_wheel_speed_) {
      // The outer wheel runs at v + ω track / 2, and ω is within both ω̄ and κ̄v.
      const double half_track = *track_ / 2;
      const double fastest =
          std::max(*max_wheel_speed_ / (1 + curvature * half_track),
                   *max_wheel_speed_ - stated.max_yaw_rate.value_or(unlimited) * half_track);
      max_speed = at_most(fastest, stated.max_speed, "max_speed",
                          "max_wheel_speed, track and the limits on turning");
    }
    return {.min_speed = min_speed,
            .max_speed = max_speed,
            .max_yaw_rate = stated.max_yaw_rate.value_or(curvature * max_speed),
            .max_curvature = curvature};
  }

  Actuation actuation(const Command& command, const State& /*state*/) const override {
    return {.speed = command.speed,
            .steering = command.curvature,
            .spin_rate = std::clamp(command.spin_rate, -max_spin_rate_, max_spin_rate_)};
  }

  double yaw_rate(const Actuation& actual) const override {
    const double rolling = actual.speed * actual.steering;
    return actual.spin_rate == 0 ? rolling : rolling + actual.spin_rate;
  }

  double actuator(std::size_t index, const Actuation& actuation) const override {
    return actuation.speed + (index == 0 ? -1 : 1) * yaw_rate(actuation) * *track_ / 2;
  }

 private:
  std::optional<double> track_;
  std::optional<double> max_wheel_speed_;
  double max_spin_rate_ = unlimited;  ///< rad/s at which a turn in place takes max_wheel_speed
};

}  // namespace vfnav::vehicles

VFNAV_EXPORT(
    vfnav::plugin<vfnav::vehicles::Unicycle>("unicycle",
                                             "A vehicle that takes speed and curvature directly, "
                                             "or a differential drive if you give `track`"))
