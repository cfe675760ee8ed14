// Changing a document from outside: `--set`, and a study's variants, samples and sweeps.
#pragma once

#include <string>
#include <string_view>

#include "config/node.hpp"

namespace vfnav::config {

struct Override {
  std::string path;  ///< dotted, with list indices from 0
  Node value;
};

/// From "KEY=VALUE", where VALUE is YAML. Throws InputError.
Override parse_override(const std::string& assignment);

/// Maps merge unless `type` changes, lists are replaced, and `null` removes a key. A bare name
/// stands for `{type: name}` where it meets a map that has a type, or is given a key.
void apply_override(Node& root, std::string_view path, const Node& value);

/// Each "KEY=VALUE" in turn.
void apply_assignments(Node& root, const std::vector<std::string>& assignments);

}  // namespace vfnav::config
