// obstacles.json, which a study writes so that its report needs no map and no plugin.
#pragma once

#include <filesystem>

#include "study/study.hpp"

namespace vfnav::report {

/// Keeps a picture of each variant's obstacles, unless its trials vary them. Throws
/// text::OutputError.
void record_obstacles(const study::Study& study, const plugins::Registry& registry,
                      const std::filesystem::path& folder);

}  // namespace vfnav::report
