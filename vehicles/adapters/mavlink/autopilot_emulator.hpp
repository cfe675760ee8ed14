// ArduPlane as its source reads, in as much as a companion computer meets of it.
#pragma once

#include "links/stream.hpp"

namespace vfnav::mavlink {

/// It is reached by the same kind of link as `address`, on this computer. `home_elevation` is in m
/// above sea level.
std::unique_ptr<Emulator> emulate_autopilot(const links::Address& address, std::uint8_t system,
                                            double home_elevation);

}  // namespace vfnav::mavlink
