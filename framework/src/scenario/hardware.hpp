// The scenario's `hardware:` block.
#pragma once

#include <optional>
#include <vector>

#include "plugins/choice.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::scenario {

struct Scenario;

/// The vehicle's pose must stay within the circle and the polygon, whichever are given.
struct Geofence {
  std::optional<double> radius{};  ///< m
  std::optional<double> x{};       ///< of the centre; by default where the vehicle starts
  std::optional<double> y{};
  std::vector<Vec2> polygon{};
};

/// The keys of `hardware.pose` that every pose source has.
struct PoseHandling {
  Pose antenna{};      ///< in the vehicle's frame: x forward, y left
  double latency = 0;  ///< s
  double timeout = 0.3;
  double max_jump = 0.5;
  double max_heading_jump = 15 * degree;
};

struct Hardware {
  plugins::Choice chassis{};
  plugins::Choice pose{};
  // Each of these three has no name if it is not given.
  plugins::Choice lidar{};
  plugins::Choice map{};
  plugins::Choice goals{};
  double feedback_timeout = 0.3;  ///< s, like the times below
  PoseHandling pose_handling{};
  Geofence geofence{};
  double startup_timeout = 5;
  double dry_run_time = 2;
  double tick_timeout = 0.1;
  double planning_timeout = 5;
  int priority = 0;  ///< SCHED_FIFO's; 0 for none
  int cpu = -1;      ///< -1 for any
  bool lock_memory = false;
};

/// Configured, and not yet open. The pose source goes first, as it may hold on to the chassis.
struct Devices {
  std::shared_ptr<Chassis> chassis{};
  std::shared_ptr<PoseSource> pose{};
};

/// `scenario` must have hardware. Throws InputError.
Devices make_devices(const Scenario& scenario, config::Warnings* warnings = nullptr);

/// `top` is the whole document, and the rest of `scenario` has been read. Throws InputError.
void read_hardware(const config::Section& top, const plugins::Registry& registry,
                   Scenario& scenario);

config::Node describe_hardware(Scenario& scenario);

// Each key is declared once, for reading, writing and help.
Parameters hardware_keys(Hardware& hardware);
Parameters chassis_keys(Hardware& hardware);
Parameters pose_handling_keys(PoseHandling& pose);

}  // namespace vfnav::scenario
