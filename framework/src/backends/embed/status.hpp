// What a tick's decision means to the program.
#pragma once

#include "control/decision.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav::embed {

Navigator::Status status_of(const control::Decision& decision);

}  // namespace vfnav::embed
