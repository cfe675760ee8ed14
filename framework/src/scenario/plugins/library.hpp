// Opens one plugin library.
#pragma once

#include <filesystem>
#include <vector>

#include "vfnav/plugin.hpp"

namespace vfnav::plugins {

/// What the library exports. It then stays loaded until the program ends, since not only instances
/// hold its code: so do the exceptions that it throws and the texts that it declares.
/// Throws InputError, with the file, the cause and the remedy.
std::vector<Export> open_library(const std::filesystem::path& file);

}  // namespace vfnav::plugins
