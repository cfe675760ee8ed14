#include "scenario/keys.hpp"

namespace vfnav::scenario {
namespace {

Parameters actuator_fault_keys(ActuatorFaults& faults, Response& response) {
  return {{.name = "steering_bias",
           .value = &faults.steering_bias,
           .unit = "rad",
           .range = from_to(-30 * degree, 30 * degree),
           .help = "added to the steering or the bank, left positive"},
          {.name = "steering_gain",
           .value = &faults.steering_gain,
           .range = from_to(0.1, 2),
           .help = "the true steering or bank over the commanded one"},
          {.name = "steering_backlash",
           .value = &response.steering_backlash,
           .unit = "rad",
           .range = from_to(0, 0.5),
           .help = "the total play in the steering; by default that of vehicle.response"},
          {.name = "understeer",
           .value = &faults.understeer,
           .unit = "rad",
           .range = from_to(-0.5, 0.5),
           .help = "the steering angle that a car loses per g of lateral acceleration, beyond what "
                   "its engine's tyres lose"},
          {.name = "dead_band",
           .value = &response.dead_band,
           .unit = "m/s",
           .range = from_to(0, 100),
           .help = "a commanded speed under this gives no drive; by default that of "
                   "vehicle.response"},
          {.name = "wheel_scale",
           .value = &faults.wheel_scale,
           .range = from_to(0.5, 2),
           .help = "the true speed over the one that the wheels measure and hold"}};
}

Parameters pose_fault_keys(PoseFaults& faults) {
  return {{.name = "noise.position",
           .value = &faults.position_noise,
           .unit = "m",
           .range = from_to(0, 1000),
           .help = "standard deviation on each axis"},
          {.name = "noise.heading",
           .value = &faults.heading_noise,
           .unit = "rad",
           .range = from_to(0, pi),
           .help = "standard deviation"},
          {.name = "heading_offset",
           .value = &faults.heading_offset,
           .unit = "rad",
           .range = from_to(-largest_heading_error, largest_heading_error),
           .help = "added to the measured heading of the body, as by a crooked sensor"},
          {.name = "pose_rate",
           .value = &faults.rate,
           .unit = "Hz",
           .range = from_to(0.1, 100'000),
           .help = "poses per second; by default there is one at each tick"},
          {.name = "pose_latency",
           .value = &faults.latency,
           .unit = "s",
           .range = from_to(0, 10),
           .help = "the age of a pose when it arrives, which its time stamp shows"},
          {.name = "wander.position",
           .value = &faults.position_wander,
           .unit = "m",
           .range = from_to(0, 1000),
           .help = "standard deviation of the pose's slow error, on each axis"},
          {.name = "wander.heading",
           .value = &faults.heading_wander,
           .unit = "rad",
           .range = from_to(0, largest_heading_error),
           .help = "standard deviation of the heading's slow error"},
          {.name = "wander.time_constant",
           .value = &faults.wander_time,
           .unit = "s",
           .range = positive,
           .help = "of those slow errors, each a first-order Gauss-Markov process"},
          {.name = "jumps.radius",
           .value = &faults.jump_radius,
           .unit = "m",
           .range = from_to(0, 1000),
           .help = "the position's error stays within this, and jumps by one to two times as much"},
          {.name = "jumps.period",
           .value = &faults.jump_period,
           .unit = "s",
           .range = from_to(0.01, 1e6),
           .help = "the time between those jumps"}};
}

Parameters world_keys(Truth& sim) {
  return {
      {.name = "wind.east",
       .value = &sim.wind.x,
       .unit = "m/s",
       .range = from_to(-200, 200),
       .help = "the way the air moves; it carries aircraft only"},
      {.name = "wind.north",
       .value = &sim.wind.y,
       .unit = "m/s",
       .range = from_to(-200, 200),
       .help = "the way the air moves; it carries aircraft only"},
      {.name = "obstacle_guard",
       .value = &sim.obstacle_guard,
       .help =
           "brake for obstacles as on hardware; by default true with a lidar or a hardware block"}};
}

}  // namespace

Parameters sim_keys(Truth& sim) {
  Parameters keys = actuator_fault_keys(sim.actuators, sim.response);
  for (const Parameters& more : {pose_fault_keys(sim.pose), world_keys(sim)}) {
    keys.insert(keys.end(), more.begin(), more.end());
  }
  return keys;
}

}  // namespace vfnav::scenario
