// One parameter's value, from text and back.
#pragma once

#include <optional>
#include <string>

#include "config/node.hpp"
#include "vfnav/parameter.hpp"

namespace vfnav::config {

/// Stores `node` in the parameter's variable, or throws InputError. A relative path is taken from
/// the file that `node` was written in.
void read_value(const Node& node, const Parameter& parameter);

/// Text that reads back to the same value; nothing for a value that is unset or unlimited.
std::optional<std::string> value_text(const Parameter& parameter);

/// "number", "integer", "boolean", "string" or "path".
std::string_view type_name(const Parameter& parameter);

/// Such as "above 0 and at most 10" or "left, right or auto"; empty if any value will do.
std::string allowed_values(const Parameter& parameter);

}  // namespace vfnav::config
