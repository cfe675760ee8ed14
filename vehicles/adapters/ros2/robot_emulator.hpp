// Stand-ins for a robot's driver and its localisation.
#pragma once

#include "adapters/ros2/participant.hpp"
#include "vfnav/emulator.hpp"

namespace vfnav::ros2 {

std::unique_ptr<Emulator> emulate_robot(const Network& network, const std::string& message,
                                        std::optional<double> wheelbase);

std::unique_ptr<Emulator> emulate_localisation(const Network& network, const std::string& frame);

}  // namespace vfnav::ros2
