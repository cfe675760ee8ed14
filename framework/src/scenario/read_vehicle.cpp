#include <fmt/core.h>

#include "config/values.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

WrittenLimits read_limits(const config::Section& section) {
  WrittenLimits written;
  section.read(limit_keys(written));
  if (written.min_turn_radius) {
    const double curvature = 1 / *written.min_turn_radius;
    if (std::abs(written.max_curvature.value_or(curvature) - curvature) > 1e-3 * curvature) {
      section.refuse("min_turn_radius",
                     fmt::format("min_turn_radius {:g} means a max_curvature of {:g}, not {:g}; "
                                 "give only one of the two",
                                 *written.min_turn_radius, curvature, *written.max_curvature));
    }
    written.max_curvature = written.max_curvature.value_or(curvature);
  }
  return written;
}

void check_limits(const Limits& limits) {
  if (limits.min_speed > limits.max_speed) {
    throw Refusal("limits.min_speed",
                  fmt::format("min_speed {:g} is above max_speed {:g}; lower the one or raise the "
                              "other",
                              limits.min_speed, limits.max_speed));
  }
  for (const double bound : {limits.max_speed, limits.max_yaw_rate, limits.max_curvature}) {
    if (!std::isfinite(bound) || bound <= 0 || !(limits.min_speed >= 0)) {
      throw Refusal("limits", "the vehicle plugin gave limits that are not finite and positive");
    }
  }
}

void read_clearance(const config::Section& vehicle, Scenario& scenario) {
  if (!vehicle.has("clearance")) return;
  config::read_value(vehicle.optional("clearance").node(), body_keys(scenario).front());
  const double wheelbase = scenario.vehicle_traits.wheelbase.value_or(0);
  if (scenario.clearance < wheelbase) {
    vehicle.warn("clearance", fmt::format("a disc this small about the rear axle leaves out the "
                                          "front wheels, {:g} m ahead; make it enclose the body",
                                          wheelbase));
  }
}

}  // namespace

void read_vehicle(const config::Section& vehicle, const plugins::Registry& registry,
                  Scenario& scenario) {
  scenario.vehicle_choice = plugins::Choice(registry, Vehicle::kind, vehicle,
                                            {"limits", "response", "clearance", "footprint"});
  scenario.vehicle = scenario.vehicle_choice.make<Vehicle>(scenario.context(), &scenario.warnings);

  const WrittenLimits stated = read_limits(vehicle.optional("limits"));
  scenario.vehicle_choice.vet(vehicle.node(), [&] {
    scenario.limits = scenario.vehicle->limits(stated);
    Limits& limits = scenario.limits;
    limits.max_acceleration = stated.max_acceleration.value_or(limits.max_acceleration);
    limits.max_lateral_acceleration =
        stated.max_lateral_acceleration.value_or(limits.max_lateral_acceleration);
    check_limits(scenario.limits);
    scenario.vehicle_traits = scenario.vehicle->traits();
  });
  scenario.max_climb_rate = stated.max_climb_rate.value_or(scenario.max_climb_rate);
  if (stated.max_climb_rate && !scenario.platform().has_altitude) {
    vehicle.warn("limits.max_climb_rate", "only an aircraft climbs, so this has no effect");
  }
  vehicle.optional("response").read(stated_response_keys(scenario));
  read_footprint(vehicle, scenario);
  read_clearance(vehicle, scenario);
}

}  // namespace vfnav::scenario
