// Opens one plugin library.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "vfnav/plugin.hpp"

namespace vfnav::plugins {

/// What the library exports. It then stays loaded until the program ends, since not only instances
/// hold its code: so do the exceptions that it throws and the texts that it declares.
/// Throws InputError, with the file, the cause and the remedy.
std::vector<Export> open_library(const std::filesystem::path& file);

/// Of the library as this process loaded it, even if the file has been rebuilt since. It is empty
/// for a file that `open_library` has not loaded.
std::string library_sha256(const std::filesystem::path& file);

}  // namespace vfnav::plugins
