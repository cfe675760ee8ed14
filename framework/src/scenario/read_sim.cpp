// The `sim` block, read and written.
#include <fmt/core.h>

#include "motion/kinematic_engine.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

void check_faults_fit(const config::Section& sim, const Scenario& scenario) {
  const Truth& truth = scenario.sim;
  if (!scenario.platform().drifts_with_wind && truth.wind != Vec2{}) {
    sim.warn("wind", "wind affects only aircraft, so it has no effect on this vehicle");
  }
  if (truth.actuators.understeer != 0 && !scenario.vehicle_traits.wheelbase) {
    sim.refuse("understeer",
               "understeer needs a car with a wheelbase; remove it, or use steering_gain");
  }
  if (scenario.platform().on_wheels) return;
  const auto refuse_if = [&](bool stated, std::string_view key) {
    if (stated) sim.refuse(key, fmt::format("{} needs a vehicle on wheels; remove it", key));
  };
  refuse_if(truth.response.dead_band > 0, "dead_band");
  refuse_if(truth.actuators.wheel_scale != 1, "wheel_scale");
}

void warn_of_pose_faults(const config::Section& sim, const PoseFaults& faults) {
  if (sim.has("jumps.period") && !sim.has("jumps.radius")) {
    sim.warn("jumps.period", "without jumps.radius the pose never jumps; add it, in m");
  }
  if (sim.has("wander.time_constant") && !sim.has("wander.position") &&
      !sim.has("wander.heading")) {
    sim.warn("wander.time_constant",
             "without wander.position or wander.heading the pose never wanders; add one of them");
  }
  // Released scenarios may state up to half a turn here, so the range cannot refuse it.
  if (faults.heading_noise > largest_heading_error) {
    sim.warn("noise.heading", fmt::format("this is {:.0f}° of noise; a bare angle is in radians, "
                                          "so add 'deg' for degrees",
                                          faults.heading_noise / degree));
  }
}

void read_engine(const config::Section& sim, const plugins::Registry& registry,
                 Scenario& scenario) {
  Truth& truth = scenario.sim;
  truth.engine_settings = sim.has("engine")
                              ? sim.child("engine", motion::KinematicEngine::name).node()
                              : config::Node::scalar(std::string(motion::KinematicEngine::name));
  truth.engine = plugins::Choice(registry, Engine::kind,
                                 {truth.engine_settings, "sim.engine", scenario.warnings});
  // A robot's computer need not have the libraries of an engine that it does not run.
  if (scenario.mode != "sim") return;
  const auto engine = truth.engine.make<Engine>(engine_context(scenario), &scenario.warnings);
  truth.engine_settings = truth.engine.describe(*engine);
}

}  // namespace

Context engine_context(const Scenario& scenario) {
  Context context = scenario.context();
  context.response = scenario.sim.response;
  return context;
}

Truth stated_truth(const Scenario& scenario) {
  const Calibration& stated = scenario.calibration;
  return {.response = scenario.response,
          .actuators = {.steering_bias = stated.steering_bias,
                        .steering_gain = stated.steering_gain,
                        .understeer = scenario.vehicle_traits.wheelbase ? stated.understeer : 0,
                        .wheel_scale = stated.speed_scale},
          .pose = {.heading_offset = stated.heading_offset}};
}

void read_sim(const config::Section& sim, const plugins::Registry& registry, Scenario& scenario) {
  Truth& truth = scenario.sim;
  const bool obstacle_guard = truth.obstacle_guard;
  truth = stated_truth(scenario);
  truth.obstacle_guard = obstacle_guard;
  Parameters keys = sim_keys(truth);
  for (const Parameter& key : sim_lidar_keys(truth)) keys.push_back(key);
  sim.read(keys, {"engine", "response", "obstacles"});
  sim.optional("response").read(response_keys(truth.response, scenario.platform()));
  check_faults_fit(sim, scenario);
  warn_of_pose_faults(sim, truth.pose);
  read_engine(sim, registry, scenario);
  // Any other engine has tyres of its own, whose understeer is the one that was stated.
  if (truth.engine.name() != motion::KinematicEngine::name && !sim.has("understeer")) {
    truth.actuators.understeer = 0;
  }
}

config::Node describe_sim(Scenario& scenario) {
  config::Node sim;
  sim.ensure("engine").assign(scenario.sim.engine_settings);
  config::write_parameters(sim.ensure("response"),
                           response_keys(scenario.sim.response, scenario.platform()));
  config::write_parameters(sim, sim_keys(scenario.sim));
  return sim;
}

}  // namespace vfnav::scenario
