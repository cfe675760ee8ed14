#include "control/platform/platform.hpp"

#include "control/platform/aircraft.hpp"
#include "control/platform/ground_vehicle.hpp"

namespace vfnav::control {

const PlatformTraits& platform_traits(const VehicleTraits& vehicle) {
  return vehicle.airborne ? Aircraft::traits : GroundVehicle::traits;
}

std::unique_ptr<Platform> make_platform(const VehicleTraits& vehicle,
                                        const Platform::Settings& settings) {
  if (vehicle.airborne) return std::make_unique<Aircraft>(settings);
  return std::make_unique<GroundVehicle>(settings);
}

}  // namespace vfnav::control
