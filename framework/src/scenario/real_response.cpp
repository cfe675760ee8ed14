// What a scenario with a `hardware` block adds to `vehicle.response`.
#include <fmt/core.h>

#include <algorithm>

#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

void take_dead_band(const config::Section& top, double dead_band, Scenario& scenario) {
  constexpr std::string_view key = "vehicle.response.dead_band";
  if (dead_band > scenario.limits.max_speed) {
    top.refuse("hardware.chassis", fmt::format("this chassis does not move under {:.3g} m/s; raise "
                                               "vehicle.limits.max_speed",
                                               dead_band));
  }
  check_limits_above_dead_band(top, dead_band, scenario);
  if (!top.has(key)) {
    scenario.response.dead_band = dead_band;
  } else if (scenario.response.dead_band < 0.99 * dead_band) {
    top.warn(key, fmt::format("the chassis cannot hold a speed under {:.3g} m/s, so the vehicle "
                              "may miss its stops; remove dead_band to use that value",
                              dead_band));
  }
}

}  // namespace

bool is_timing_key(std::string_view name, const control::PlatformTraits& platform) {
  return name == "delay" || name == "speed_lag" || name == platform.steering_lag_key;
}

void complete_response(const config::Section& top, const plugins::Registry& registry,
                       Scenario& scenario) {
  if (!top.has("hardware")) return;
  const control::PlatformTraits& platform = scenario.platform();
  if (platform.on_wheels) take_dead_band(top, chassis_dead_band(top, registry, scenario), scenario);

  const config::Section stated = top.optional("vehicle.response");
  scenario.response_unknown =
      std::ranges::none_of(stated_response_keys(scenario), [&](const Parameter& key) {
        return is_timing_key(key.name, platform) && stated.has(key.name);
      });
  if (!scenario.response_unknown || scenario.mode != "hardware") return;
  top.warn(
      "vehicle.response",
      fmt::format(
          "vehicle.response states no delay or lag, so vfnav assumes those of a typical vehicle, "
          "and drives cautiously; to measure them, {}, and give the records to 'vfnav identify'",
          platform.on_wheels ? "drive scenarios/response/calibrate.yaml"
                             : "fly a mission with turns to both sides"));
}

}  // namespace vfnav::scenario
