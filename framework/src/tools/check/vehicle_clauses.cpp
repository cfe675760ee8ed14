#include <fmt/core.h>

#include <algorithm>

#include "check/clauses.hpp"

namespace vfnav::check {
namespace {

/// A grid over the admissible commands, with its edges.
void for_each_command(const Limits& limits, InputLog& input_log,
                      const std::function<void(const Command&, const State&)>& visit) {
  constexpr int steps = 20;
  for (int faster = 0; faster <= steps; ++faster) {
    const double speed = std::lerp(limits.min_speed, limits.max_speed, 1.0 * faster / steps);
    for (int tighter = -steps; tighter <= steps; ++tighter) {
      const double curvature = limits.curvature_at(speed) * tighter / steps;
      input_log.trying(fmt::format("speed {}, curvature {}", speed, curvature));
      visit({speed, curvature}, {.speed = speed, .curvature = curvature});
    }
  }
}

struct LimitKey {
  std::string_view name;
  std::optional<double> StatedLimits::*stated;
  double Limits::*given;
};

constexpr std::array<LimitKey, 4> stated_limits{
    {{"min_speed", &StatedLimits::min_speed, &Limits::min_speed},
     {"max_speed", &StatedLimits::max_speed, &Limits::max_speed},
     {"max_yaw_rate", &StatedLimits::max_yaw_rate, &Limits::max_yaw_rate},
     {"max_curvature", &StatedLimits::max_curvature, &Limits::max_curvature}}};

}  // namespace

void sweep_vehicle(const Sweep& sweep) {
  const scenario::Scenario& scenario = sweep.subject.scenario;
  const auto vehicle = scenario.vehicle_choice.make<Vehicle>(scenario.context());
  const std::vector<std::string>& actuators = scenario.vehicle_traits.actuators;
  for_each_command(
      scenario.limits, sweep.input_log, [&](const Command& command, const State& state) {
        sweep.visit([&] {
          const Actuation actuation = vehicle->actuation(command, state);
          Outputs outputs{{{"speed", actuation.speed},
                           {"steering", actuation.steering},
                           {"yaw_rate", vehicle->yaw_rate(actuation)}}};
          for (std::size_t index = 0; index < std::min(actuators.size(), outputs.size() - 3);
               ++index) {
            outputs.at(3 + index) = {actuators[index], vehicle->actuator(index, actuation)};
          }
          return outputs;
        });
      });
}

std::string vehicle_curvatures(const Subject& subject, InputLog& input_log) {
  const Vehicle& vehicle = *subject.scenario.vehicle;
  const Limits& limits = subject.scenario.limits;
  int count = 0;
  for_each_command(limits, input_log, [&](const Command& command, const State& state) {
    const Actuation actuation = vehicle.actuation(command, state);
    const double yaw_rate = vehicle.yaw_rate(actuation);
    const double wanted = command.speed * command.curvature;
    if (!(std::abs(yaw_rate - wanted) <= 1e-6 * limits.max_yaw_rate &&
          std::abs(actuation.speed - command.speed) <= 1e-6 * limits.max_speed)) {
      throw ContractViolation(
          fmt::format("its actuation gives {:.6g} m/s and {:.6g} rad/s, where the command "
                      "means {:.6g} m/s and {:.6g} rad/s",
                      actuation.speed, yaw_rate, command.speed, wanted));
    }
    ++count;
  });
  return fmt::format("it moves as commanded, for {} commands up to its limits", count);
}

std::string vehicle_bounds(const Subject& subject, InputLog& input_log) {
  for (const LimitKey& key : stated_limits) {
    for (const double factor : {0.5, 2.0}) {
      const bool least = key.given == &Limits::min_speed;
      const double usual =
          least ? subject.scenario.limits.max_speed : subject.scenario.limits.*key.given;
      StatedLimits stated;
      stated.*key.stated = factor * usual;
      input_log.trying(fmt::format("vehicle.limits.{}={}", key.name, factor * usual));
      try {
        const double given = subject.scenario.vehicle->limits(stated).*key.given;
        if (!(std::abs(given - factor * usual) <= 1e-9 * usual)) {
          throw ContractViolation(fmt::format(
              "it replaces a stated {} with {:.6g}; keep it, or throw Refusal", key.name, given));
        }
      } catch (const Refusal&) {
        continue;
      }
    }
  }
  return "it keeps each stated limit, or refuses it";
}

}  // namespace vfnav::check
