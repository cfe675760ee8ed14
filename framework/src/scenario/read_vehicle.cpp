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

/// Reversing and turning in place both begin with a stop.
void check_can_stop(const Scenario& scenario, std::string_view key, std::string_view ability) {
  if (!scenario.platform().on_wheels) {
    throw Refusal(key, fmt::format("an aircraft cannot {}; remove this key", ability));
  }
  if (scenario.limits.min_speed > 0) {
    throw Refusal(key, fmt::format("a vehicle must stop in order to {}, but min_speed is {:g}; set "
                                   "min_speed to 0, or remove this key",
                                   ability, scenario.limits.min_speed));
  }
}

void check_reversing(const Scenario& scenario, const StatedLimits& stated) {
  const double speed = scenario.limits.max_reverse_speed;
  if (speed == 0) return;
  constexpr std::string_view key = "limits.max_reverse_speed";
  check_can_stop(scenario, key, "reverse");
  if (speed <= scenario.limits.max_speed) return;
  try {
    StatedLimits faster = stated;
    faster.max_speed = speed;
    scenario.vehicle->limits(faster);
  } catch (const Refusal&) {
    throw Refusal(key, fmt::format("max_reverse_speed is {:g}, which is faster than this vehicle "
                                   "can drive; lower it to its max_speed of {:g}",
                                   speed, scenario.limits.max_speed));
  }
}

void check_turning_in_place(const Scenario& scenario) {
  if (!scenario.limits.turn_in_place) return;
  check_can_stop(scenario, "turn_in_place", "turn in place");
  if (!scenario.vehicle_traits.can_turn_in_place) {
    throw Refusal("turn_in_place",
                  fmt::format("the vehicle '{}' cannot turn in place; use the type unicycle for a "
                              "differential drive, or remove this key",
                              scenario.vehicle_choice.name()));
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
  scenario.vehicle_choice =
      plugins::Choice(registry, Vehicle::kind, vehicle,
                      {"limits", "response", "clearance", "footprint", "turn_in_place"});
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
    limits.max_reverse_speed = stated.max_reverse_speed.value_or(limits.max_reverse_speed);
    check_reversing(scenario, stated);
    if (vehicle.has("turn_in_place"))
      config::read_value(vehicle.optional("turn_in_place").node(), turn_in_place_key(limits));
    check_turning_in_place(scenario);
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
