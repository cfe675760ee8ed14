// Whether a profile says enough for its chassis to be driven in reverse.
#pragma once

#include "adapters/can/profile.hpp"

namespace vfnav::vehicles::can {

/// Why it does not, with the remedy; empty if it does.
std::string why_it_cannot_reverse(const Profile& profile);

}  // namespace vfnav::vehicles::can
