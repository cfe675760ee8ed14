// summary.json
#pragma once

#include <string>

#include "metrics/summary.hpp"

namespace vfnav::record {

inline constexpr int summary_version = 1;

std::string to_json(const metrics::Summary& summary);

}  // namespace vfnav::record
