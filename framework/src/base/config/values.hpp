// One parameter's value, from text and back.
#pragma once

#include <optional>
#include <string>

#include "config/node.hpp"
#include "vfnav/parameter.hpp"

namespace vfnav::config {

/// Of a parameter that is a list. Longer data belongs in a file.
inline constexpr std::size_t max_list_items = 10'000;

/// Stores `node` in the parameter's variable, or throws InputError. A relative path is taken from
/// the file that `node` was written in.
void read_value(const Node& node, const Parameter& parameter);

/// What reads back to the same value; nothing for a value that is unset or unlimited.
std::optional<Node> value_node(const Parameter& parameter);

/// The same as text. A list is in brackets.
std::optional<std::string> value_text(const Parameter& parameter);

/// "number", "integer", "boolean", "string", "path", "list of numbers" or "list of points".
std::string_view type_name(const Parameter& parameter);

/// Such as "above 0 and at most 10" or "left, right or auto"; empty if any value will do.
/// For a list, it holds for each number.
std::string allowed_values(const Parameter& parameter);

}  // namespace vfnav::config
