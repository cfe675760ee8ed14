// Which ROS graph to join, and how its nodes are found: from the scenario and ROS 2's environment.
#pragma once

#include <string>

#include "vfnav/parameter.hpp"

namespace vfnav::ros2 {

/// What a scenario leaves out comes from the environment when the device opens, as it does for a
/// ROS node.
struct Network {
  int domain = -1;
  bool localhost_only = false;

  /// `keys`, and then these.
  Parameters after(Parameters keys);
};

/// Both throw std::runtime_error for a variable that is wrong, or that leaves no robot to find.
int domain_of(const Network& network);
/// Cyclone DDS's configuration, to the same effect as rmw_cyclonedds's.
std::string configuration_of(const Network& network);

}  // namespace vfnav::ros2
