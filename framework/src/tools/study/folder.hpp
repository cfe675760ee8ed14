// The folder that a study's records go to.
#pragma once

#include "record/folder.hpp"

namespace vfnav::study {

/// With `resume`, a study's records that are there already stay. Throws InputError.
std::filesystem::path prepare_folder(const record::FolderRequest& request, bool resume);

}  // namespace vfnav::study
