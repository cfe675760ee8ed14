// Reads a record in JSON, within limits on size and depth.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

namespace vfnav::record {

using Json = nlohmann::ordered_json;

/// Throws InputError.
Json read_json(const std::filesystem::path& file);

}  // namespace vfnav::record
