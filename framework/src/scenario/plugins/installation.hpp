// Where the rest of vfnav is. A build tree is laid out like an installed one, and either may move.
#pragma once

#include <filesystem>

namespace vfnav::plugins {

/// The folder that holds bin/, lib/ and share/.
std::filesystem::path prefix();

/// The data that vfnav ships: share/vfnav.
inline std::filesystem::path share_folder() { return prefix() / "share/vfnav"; }

}  // namespace vfnav::plugins
