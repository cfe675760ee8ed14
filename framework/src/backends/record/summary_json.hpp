// summary.json
#pragma once

#include <filesystem>
#include <string>

#include "metrics/summary.hpp"

namespace vfnav::record {

inline constexpr int summary_version = 1;

struct Provenance;

std::string to_json(const metrics::Summary& summary, const Provenance* provenance = nullptr);

/// Throws InputError.
metrics::Summary read_summary(const std::filesystem::path& file);

}  // namespace vfnav::record
