// The chassis that a profile describes, behind an SLCAN adapter or on a virtual CAN interface.
#pragma once

#include "adapters/can/profile.hpp"

namespace vfnav::vehicles::can {

/// With no `interface` it makes an adapter on a pseudo-terminal. `wheelbase` is the scenario's.
std::unique_ptr<Emulator> make_emulator(const Profile& profile, double wheelbase,
                                        const std::optional<std::string>& interface);

}  // namespace vfnav::vehicles::can
