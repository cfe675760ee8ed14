// What the controller knows of its vehicle.
#pragma once

#include <memory>

#include "vfnav/vehicle.hpp"

namespace vfnav::control {

struct VehicleModel {
  std::shared_ptr<const Vehicle> plugin{};
  Limits limits{};
  Response response{};
};

}  // namespace vfnav::control
