// YAML (and so JSON) to a Node and back.
#pragma once

#include <filesystem>
#include <string>

#include "config/node.hpp"
#include "text/read_text.hpp"

namespace vfnav::config {

inline constexpr std::size_t max_yaml_size = 2 * text::mebibyte;
inline constexpr std::size_t max_yaml_values = 200'000;  ///< with aliases expanded
inline constexpr std::size_t max_yaml_depth = 32;

/// Expands aliases and `<<` merges. Throws InputError for bad syntax, a duplicate key, a second
/// document, or input past the limits above.
Node parse_yaml(const std::string& text, const std::string& file);

inline Node read_yaml(const std::filesystem::path& file) {
  return parse_yaml(text::read_text(file, max_yaml_size), file.string());
}

std::string to_yaml(const Node& node);

}  // namespace vfnav::config
