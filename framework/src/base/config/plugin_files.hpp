// The SDK's file readers, on top of the scenario's own.
#pragma once

#include "vfnav/files.hpp"

namespace vfnav::config {

const Files& plugin_files();

}  // namespace vfnav::config
