// What the adapters of steered vehicles ask of the scenario's vehicle.
#pragma once

#include "vfnav/vehicle.hpp"

namespace vfnav::vehicles {

inline double wheelbase_of(const Context& context) {
  const std::optional<double> wheelbase = context.vehicle->traits().wheelbase;
  if (!wheelbase) throw Refusal("type", "this is for a steered car; set vehicle.type to ackermann");
  return *wheelbase;
}

}  // namespace vfnav::vehicles
