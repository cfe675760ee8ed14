// A drive of a ground vehicle, from a CSV file that any program has logged.
#pragma once

#include <filesystem>
#include <optional>

#include "identify/drive.hpp"

namespace vfnav::identify {

struct LogOptions {
  std::optional<double> wheelbase{};   ///< m; without it, the vehicle steers as a unicycle does
  std::vector<std::string> columns{};  ///< as for LogColumns
};

/// Rows may come at irregular times. An empty cell means that there is nothing new: a command holds
/// until the next one. Throws InputError.
Drive read_user_log(const std::filesystem::path& file, const LogOptions& options);

}  // namespace vfnav::identify
