#include "scenario/keys.hpp"

namespace vfnav::scenario {
namespace {

Parameters actuator_fault_keys(ActuatorFaults& faults, Response& response) {
  return {
      {.name = "steering_bias",
       .value = &faults.steering_bias,
       .unit = "rad",
       .range = from_to(-30 * degree, 30 * degree),
       .help =
           "An offset that is added to the steering angle or the bank angle, positive to the left"},
      {.name = "steering_gain",
       .value = &faults.steering_gain,
       .range = from_to(0.1, 2),
       .help = "The true steering angle or bank angle divided by the commanded one"},
      {.name = "steering_backlash",
       .value = &response.steering_backlash,
       .unit = "rad",
       .range = from_to(0, 0.5),
       .help =
           "The total free play in the steering. By default it is the same as in vehicle.response"},
      {.name = "understeer",
       .value = &faults.understeer,
       .unit = "rad",
       .range = from_to(-0.5, 0.5),
       .help = "The steering angle that a car loses per g of lateral acceleration, in addition to "
               "the understeer of the physics engine's tyres"},
      {.name = "dead_band",
       .value = &response.dead_band,
       .unit = "m/s",
       .range = from_to(0, 100),
       .help = "The commanded speed below which the drive gives no force. By default it is the "
               "same as in vehicle.response"},
      {.name = "wheel_scale",
       .value = &faults.wheel_scale,
       .range = from_to(0.5, 2),
       .help = "The true speed divided by the speed that the wheels measure and regulate"}};
}

Parameters pose_fault_keys(PoseFaults& faults) {
  return {
      {.name = "noise.position",
       .value = &faults.position_noise,
       .unit = "m",
       .range = from_to(0, 1000),
       .help = "The standard deviation of the position noise on each axis"},
      {.name = "noise.heading",
       .value = &faults.heading_noise,
       .unit = "rad",
       .range = from_to(0, pi),
       .help = "The standard deviation of the heading noise"},
      {.name = "heading_offset",
       .value = &faults.heading_offset,
       .unit = "rad",
       .range = from_to(-largest_heading_error, largest_heading_error),
       .help = "An offset that is added to the body's measured heading, as by a misaligned sensor"},
      {.name = "pose_rate",
       .value = &faults.rate,
       .unit = "Hz",
       .range = from_to(0.1, 100'000),
       .help = "The number of pose measurements per second. By default there is one at each tick"},
      {.name = "pose_latency",
       .value = &faults.latency,
       .unit = "s",
       .range = from_to(0, 10),
       .help = "The age of a pose when it arrives. Its time stamp shows this age"},
      {.name = "wander.position",
       .value = &faults.position_wander,
       .unit = "m",
       .range = from_to(0, 1000),
       .help = "The standard deviation of the position's slow drift on each axis"},
      {.name = "wander.heading",
       .value = &faults.heading_wander,
       .unit = "rad",
       .range = from_to(0, largest_heading_error),
       .help = "The standard deviation of the heading's slow drift"},
      {.name = "wander.time_constant",
       .value = &faults.wander_time,
       .unit = "s",
       .range = positive,
       .help = "The time constant of both drifts. Each is a first-order Gauss-Markov process"},
      {.name = "jumps.radius",
       .value = &faults.jump_radius,
       .unit = "m",
       .range = from_to(0, 1000),
       .help = "The bound on a position error that changes in jumps. Each jump is one to two times "
               "this radius"},
      {.name = "jumps.period",
       .value = &faults.jump_period,
       .unit = "s",
       .range = from_to(0.01, 1e6),
       .help = "The time between two jumps of the position error"}};
}

Parameters world_keys(Truth& sim) {
  return {{.name = "wind.east",
           .value = &sim.wind.x,
           .unit = "m/s",
           .range = from_to(-200, 200),
           .help = "The wind's velocity toward the east. Wind affects only aircraft"},
          {.name = "wind.north",
           .value = &sim.wind.y,
           .unit = "m/s",
           .range = from_to(-200, 200),
           .help = "The wind's velocity toward the north. Wind affects only aircraft"},
          {.name = "obstacle_guard",
           .value = &sim.obstacle_guard,
           .help = "Whether to brake for obstacles as on hardware. By default it is true if the "
                   "scenario has a lidar or a hardware section"}};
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
