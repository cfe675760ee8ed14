// Where each declared key stands in a file: what the JSON Schema and the reference page are made
// of.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plugins/registry.hpp"

namespace vfnav::schema {

/// A parameter's declaration, without its variable.
struct Key {
  std::string name{};
  std::string type{};  ///< as config::type_name, or "any"
  std::string unit{};
  Range range{};
  std::vector<std::string> choices{};
  std::string allowed{};  ///< the range or the choices, in words
  std::optional<std::string> default_text{};
  bool required = false;
  std::string help{};
};

using Keys = std::vector<Key>;

/// One map of a file.
struct Block {
  /// Dotted. "N" stands for each item of a list, and "*" for each entry of a map.
  std::string path{};
  std::string help{};
  Keys keys{};
  /// The block names a plugin of this kind as its `type`, and then has that plugin's keys too.
  std::string_view plugin_kind{};
  /// A JSON type that may stand in place of the map, such as "string" for a short form.
  std::string_view other_form{};
  bool open = false;  ///< it takes any key
};

using Outline = std::vector<Block>;

Outline scenario_outline();
Outline study_outline();

/// Throws whatever the plugin does.
Keys plugin_keys(const plugins::Entry& entry);

/// One schema, in draft 7, for both scenarios and studies.
std::string json_schema(const plugins::Registry& registry);

/// The same facts in Markdown.
std::string reference_page(const plugins::Registry& registry);

}  // namespace vfnav::schema
