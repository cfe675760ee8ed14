// Stand-ins for a lidar's driver, a map server and whatever sends goals.
#pragma once

#include "adapters/ros2/live_node.hpp"

namespace vfnav::ros2 {

// `device` is the one that will listen.
std::unique_ptr<Emulator> emulate_lidar(const LiveNode& device);
std::unique_ptr<Emulator> emulate_map_server(const LiveNode& device);
/// It sends none. It only moves the topic to one of the emulation's own, for the user to send to.
std::unique_ptr<Emulator> emulate_goal_sender(const LiveNode& device);

}  // namespace vfnav::ros2
