// Speeds that lie in the vehicle's dead band, where it would stand still.
#include <fmt/core.h>

#include <cmath>

#include "control/estimation/dead_band_estimator.hpp"
#include "scenario/live_mission.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// m/s, so that a speed which is copied from a message is not too slow by a rounding error.
constexpr double speed_rounding = 1e-9;

/// m/s. It has the controller's margin above the dead band.
double slowest_command(const Scenario& scenario, double dead_band) {
  return control::DeadBandEstimator(
             {.limits = scenario.limits, .response = {.dead_band = dead_band}})
      .slowest_speed();
}

bool is_too_slow(double speed, double slowest) {
  return speed > 0 && speed < slowest - speed_rounding;
}

std::string speed_text(double slowest) {
  return fmt::format("{:g} m/s", std::ceil(1000 * (slowest - speed_rounding)) / 1000);
}

}  // namespace

bool can_drive_at(double speed, const Scenario& scenario) {
  const double dead_band = scenario.response.dead_band;
  return speed > control::rest_speed && speed >= scenario.limits.min_speed &&
         !is_too_slow(speed, std::max(dead_band, slowest_command(scenario, dead_band)));
}

void check_above_dead_band(const config::Section& section, std::string_view key, double limit,
                           double dead_band, const Scenario& scenario) {
  const double slowest = std::max(dead_band, slowest_command(scenario, dead_band));
  if (!is_too_slow(limit, slowest)) return;
  section.refuse(
      key, fmt::format("{} is {:g} m/s, but with its dead band of {:.3g} m/s the vehicle "
                       "cannot be driven so slowly; raise it to {} or more",
                       key.substr(key.rfind('.') + 1), limit, dead_band, speed_text(slowest)));
}

void check_limits_above_dead_band(const config::Section& top, double dead_band,
                                  const Scenario& scenario) {
  const Limits& limits = scenario.limits;
  check_above_dead_band(top, "vehicle.limits.max_speed", limits.max_speed, dead_band, scenario);
  check_above_dead_band(top, "vehicle.limits.max_reverse_speed", limits.max_reverse_speed,
                        dead_band, scenario);
}

void SlowSpeeds::raise(double& speed, const Location& where) {
  const double dead_band = scenario_->response.dead_band;
  const double slowest = slowest_command(*scenario_, dead_band);
  if (!is_too_slow(speed, slowest)) return;
  if (!warned_) {
    scenario_->warnings.push_back(
        located(where, fmt::format("the speed here, {:.3g} m/s, is too slow for the vehicle's dead "
                                   "band of {:.3g} m/s; at all such points, it is driven at {}",
                                   speed, dead_band, speed_text(slowest))));
  }
  warned_ = true;
  speed = slowest;
}

}  // namespace vfnav::scenario
