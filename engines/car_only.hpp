// What the engines that simulate a car ask of the scenario's vehicle.
#pragma once

#include <fmt/core.h>

#include "vfnav/vehicle.hpp"

namespace vfnav::engines {

/// m. Throws Refusal unless the vehicle is a car that is steered by its front wheels.
inline double wheelbase_of_car(const Context& context, std::string_view engine) {
  const VehicleTraits traits = context.vehicle->traits();
  if (!traits.wheelbase || traits.airborne || context.limits.turn_in_place) {
    throw Refusal("type", fmt::format("engine '{}' simulates only a car with steered front wheels; "
                                      "use 'vehicle: ackermann', or 'engine: kinematic'",
                                      engine));
  }
  return *traits.wheelbase;
}

}  // namespace vfnav::engines
