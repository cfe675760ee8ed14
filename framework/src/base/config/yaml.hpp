// YAML (and so JSON) to a Node and back.
#pragma once

#include <filesystem>
#include <string>

#include "config/node.hpp"
#include "text/read_text.hpp"

namespace vfnav::config {

// The first two leave room for a resolved scenario with the most waypoints, each with every key.
inline constexpr std::size_t max_yaml_size = 16 * text::mebibyte;
inline constexpr std::size_t max_yaml_values = 1'000'000;   ///< with aliases expanded
inline constexpr std::size_t max_aliased_values = 200'000;  ///< those that aliases stand for
inline constexpr std::size_t max_yaml_depth = 32;

/// Expands aliases and `<<` merges, and skips `//` and `/* */` comments in JSON. Throws InputError
/// for bad syntax, a duplicate key, a second document, or input past the limits above.
Node parse_yaml(const std::string& text, const std::string& file);

inline Node read_yaml(const std::filesystem::path& file) {
  return parse_yaml(text::read_text(file, max_yaml_size), file.string());
}

std::string to_yaml(const Node& node);

}  // namespace vfnav::config
