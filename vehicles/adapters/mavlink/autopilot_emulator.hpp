// ArduPlane as its source reads, in as much as a companion computer meets of it.
#pragma once

#include "links/stream.hpp"

namespace vfnav::mavlink {

/// It is reached by the same kind of link as `address`, on this computer.
std::unique_ptr<Emulator> emulate_autopilot(const links::Address& address, std::uint8_t system);

}  // namespace vfnav::mavlink
