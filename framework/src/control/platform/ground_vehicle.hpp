// A vehicle on wheels. The wind does not move it, and its safe state is rest.
#pragma once

#include "control/platform/platform.hpp"

namespace vfnav::control {

class GroundVehicle final : public Platform {
 public:
  static constexpr PlatformTraits traits{.steering_lag_key = "steering_lag",
                                         .steering_rate_key = "max_steering_rate",
                                         .last_resort = "press the emergency stop"};

  explicit GroundVehicle(const Settings& settings) : limits_(settings.limits) {}

  void estimate_wind(const Observation& /*seen*/, Vec2& /*wind*/) override {}

  double command_altitude(double /*time*/, double measured,
                          std::optional<double> /*wanted*/) override {
    return measured;
  }

  const Limits& limits(const State& /*state*/, const Leg& /*leg*/,
                       const Command& /*previous*/) override {
    return limits_;
  }

  LegCheck check_leg(const State& /*state*/, const Leg& /*leg*/,
                     const Goal& /*goal*/) const override {
    return {};
  }

  /// min_speed bounds the speed while driving. The vehicle can still stop.
  double final_speed(const Limits& /*limits*/) const override { return 0; }

  /// Centring the steering at speed would leave the path while the vehicle brakes.
  void command_safe_state(Decision& decision) const override {
    decision.command.speed = 0;
    decision.command.spin_rate = 0;
    decision.actuation.speed = 0;
    decision.actuation.spin_rate = 0;
  }

 private:
  Limits limits_;
};

}  // namespace vfnav::control
