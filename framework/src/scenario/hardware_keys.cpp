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
  return {seconds_key("startup_timeout", hardware.startup_timeout, from_to(0.1, 3600),
                      "the wait for a good pose and feedback, and again for the chassis to obey"),
          seconds_key("dry_run_time", hardware.dry_run_time, from_to(0, 86'400),
                      "how long a run without --arm watches"),
          seconds_key("tick_timeout", hardware.tick_timeout, from_to(0.01, 1),
                      "a plugin that takes longer over one call has hung"),
          seconds_key("planning_timeout", hardware.planning_timeout, from_to(0.1, 600),
                      "a field that takes longer to plan has hung"),
          {.name = "geofence.radius",
           .value = &fence.radius,
           .unit = "m",
           .range = positive,
           .help = "of a circle that the vehicle must stay in"},
          {.name = "geofence.x",
           .value = &fence.x,
           .unit = "m",
           .range = fence_coordinate,
           .help = "the circle's centre; by default where the vehicle starts"},
          {.name = "geofence.y",
           .value = &fence.y,
           .unit = "m",
           .range = fence_coordinate,
           .help = "the circle's centre; by default where the vehicle starts"},
          {.name = "realtime.priority",
           .value = &hardware.priority,
           .range = from_to(0, 98),
           .help = "the control thread's, under SCHED_FIFO; 0 for none"},
          {.name = "realtime.cpu",
           .value = &hardware.cpu,
           .range = from_to(-1, 1023),
           .help = "the one that the control thread keeps to; -1 for any"},
          {.name = "realtime.lock_memory",
           .value = &hardware.lock_memory,
           .help = "keep the process from being paged out"}};
}

Parameters chassis_keys(Hardware& hardware) {
  return {seconds_key("timeout", hardware.feedback_timeout, from_to(0.01, 5),
                      "feedback older than this is lost")};
}

Parameters pose_handling_keys(PoseHandling& pose) {
  return {{.name = "antenna.x",
           .value = &pose.antenna.position.x,
           .unit = "m",
           .range = from_to(-100, 100),
           .help = "ahead of the vehicle's reference point"},
          {.name = "antenna.y",
           .value = &pose.antenna.position.y,
           .unit = "m",
           .range = from_to(-100, 100),
           .help = "to its left"},
          {.name = "antenna.heading",
           .value = &pose.antenna.heading,
           .unit = "rad",
           .range = from_to(-2 * pi, 2 * pi),
           .help = "where the reported heading points, counter-clockwise from forward"},
          seconds_key("latency", pose.latency, from_to(0, 1),
                      "from a measurement to its arrival, at the quickest"),
          seconds_key("timeout", pose.timeout, from_to(0.01, 5), "a pose older than this is stale"),
          {.name = "max_jump",
           .value = &pose.max_jump,
           .unit = "m",
           .range = positive,
           .help = "how far a pose may lie from where the last one leads"},
          {.name = "max_heading_jump",
           .value = &pose.max_heading_jump,
           .unit = "rad",
           .range = {.low = 0, .high = pi, .includes_low = false},
           .help = "likewise for its heading"}};
}

}  // namespace vfnav::scenario
