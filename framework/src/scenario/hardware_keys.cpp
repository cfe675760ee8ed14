#include "scenario/hardware.hpp"

namespace vfnav::scenario {
namespace {

constexpr Range fence_coordinate = from_to(-1e8, 1e8);

Parameter seconds_key(std::string_view name, double& value, Range range, std::string_view help) {
  return {.name = name, .value = &value, .unit = "s", .range = range, .help = help};
}

}  // namespace

Parameters hardware_keys(Hardware& hardware) {
  Geofence& fence = hardware.geofence;
  return {
      seconds_key("startup_timeout", hardware.startup_timeout, from_to(0.1, 3600),
                  "How long to wait at start-up for a valid pose and chassis feedback, and then "
                  "again for the chassis to accept commands"),
      seconds_key("dry_run_time", hardware.dry_run_time, from_to(0, 86'400),
                  "How long a dry run, without --arm, monitors the devices"),
      seconds_key(
          "tick_timeout", hardware.tick_timeout, from_to(0.01, 1),
          "The longest time that one call to a plugin may take before the plugin counts as hung"),
      seconds_key("planning_timeout", hardware.planning_timeout, from_to(0.1, 600),
                  "The longest time that a field may take to plan before it counts as hung"),
      {.name = "geofence.radius",
       .value = &fence.radius,
       .unit = "m",
       .range = positive,
       .help = "The radius of a circle that the vehicle must stay in"},
      {.name = "geofence.x",
       .value = &fence.x,
       .unit = "m",
       .range = fence_coordinate,
       .help = "The x coordinate of the circle's centre. By default the centre is where the "
               "vehicle starts"},
      {.name = "geofence.y",
       .value = &fence.y,
       .unit = "m",
       .range = fence_coordinate,
       .help = "The y coordinate of the circle's centre. By default the centre is where the "
               "vehicle starts"},
      {.name = "realtime.priority",
       .value = &hardware.priority,
       .range = from_to(0, 98),
       .help = "The control thread's SCHED_FIFO priority. 0 means ordinary scheduling"},
      {.name = "realtime.cpu",
       .value = &hardware.cpu,
       .range = from_to(-1, 1023),
       .help = "The CPU that the control thread is pinned to. -1 allows any CPU"},
      {.name = "realtime.lock_memory",
       .value = &hardware.lock_memory,
       .help = "Whether to lock the process's memory, so that it is never paged out"}};
}

Parameters chassis_keys(Hardware& hardware) {
  return {seconds_key("timeout", hardware.feedback_timeout, from_to(0.01, 5),
                      "The age at which the chassis's feedback counts as lost")};
}

Parameters pose_handling_keys(PoseHandling& pose) {
  return {{.name = "antenna.x",
           .value = &pose.antenna.position.x,
           .unit = "m",
           .range = from_to(-100, 100),
           .help = "How far the antenna is ahead of the vehicle's reference point"},
          {.name = "antenna.y",
           .value = &pose.antenna.position.y,
           .unit = "m",
           .range = from_to(-100, 100),
           .help = "How far the antenna is to the left of the vehicle's reference point"},
          {.name = "antenna.heading",
           .value = &pose.antenna.heading,
           .unit = "rad",
           .range = from_to(-2 * pi, 2 * pi),
           .help = "The direction that the reported heading points in, counter-clockwise from the "
                   "vehicle's forward direction"},
          seconds_key("latency", pose.latency, from_to(0, 1),
                      "The shortest time between a pose's measurement and its arrival"),
          seconds_key("timeout", pose.timeout, from_to(0.01, 5),
                      "The age at which a pose counts as stale"),
          {.name = "max_jump",
           .value = &pose.max_jump,
           .unit = "m",
           .range = positive,
           .help = "The largest allowed distance between a new position and the one predicted from "
                   "the previous pose"},
          {.name = "max_heading_jump",
           .value = &pose.max_heading_jump,
           .unit = "rad",
           .range = {.low = 0, .high = pi, .includes_low = false},
           .help = "The largest allowed angle between a new heading and the one predicted from the "
                   "previous pose"}};
}

}  // namespace vfnav::scenario
