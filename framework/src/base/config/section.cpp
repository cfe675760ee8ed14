#include "config/section.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/unknown_key.hpp"
#include "config/values.hpp"
#include "text/numbers.hpp"
#include "text/suggest.hpp"

namespace vfnav::config {
namespace {

using Names = std::vector<std::string_view>;

/// Of "a.b", "a.c" and "d", those under "a" are "b" and "c".
Names names_under(const Names& names, std::string_view key) {
  Names inner;
  for (const std::string_view name : names) {
    if (name.size() > key.size() && name.starts_with(key) && name[key.size()] == '.') {
      inner.push_back(name.substr(key.size() + 1));
    }
  }
  return inner;
}

Names first_keys(const Names& names) {
  Names keys;
  for (const std::string_view name : names) {
    const std::string_view key = name.substr(0, name.find('.'));
    if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
  }
  return keys;
}

std::string remedy_for_unknown(const Node& entry, const Names& names) {
  const std::string& key = entry.key;
  // In {x: 1,5} the comma ends the value, and the 5 becomes a key.
  if (entry.kind == Node::Kind::empty && text::parse_quantity(key)) {
    return "a comma ends a value here, so write decimals with a point: 1.5, not 1,5";
  }
  if (key.find(':') != std::string::npos) return "put a space after the colon";
  if (key.find('.') != std::string::npos) return "in a file, nest keys: a: {b: 1}, not a.b: 1";
  for (const std::string_view name : names) {
    if (name.ends_with("." + key)) {
      return fmt::format("it belongs under '{}'", name.substr(0, name.size() - key.size() - 1));
    }
  }
  return text::suggest(key, first_keys(names));
}

void check_keys(const Node& map, const std::string& path, const Names& names) {
  if (map.kind != Node::Kind::empty && !map.is_map()) {
    throw InputError(map.where, fmt::format("{} must be a map of keys, such as {{{}: ...}}",
                                            path.empty() ? "the file" : path,
                                            names.empty() ? "key" : first_keys(names).front()));
  }
  for (const Node& entry : map.children) {
    const bool plain = entry.key.find('.') == std::string::npos;
    if (plain && std::ranges::find(names, entry.key) != names.end()) continue;
    const Names inner = plain ? names_under(names, entry.key) : Names();
    if (inner.empty()) {
      throw UnknownKey({entry.key, path, entry.key_where}, remedy_for_unknown(entry, names));
    }
    check_keys(entry, join_keys(path, entry.key), inner);
  }
}

/// The first bare number of more than a full turn, in a value or in a list; null if there is none.
const Node* seeming_degrees(const Node& angles) {
  for (const Node& item : angles.children) {
    if (const Node* found = seeming_degrees(item)) return found;
  }
  return std::abs(text::parse_number(angles.text).value_or(0)) > 2.1 * pi ? &angles : nullptr;
}

}  // namespace

Section Section::child(std::string_view key, std::string_view example) const {
  const Node* found = node_->find(key);
  if (found == nullptr || found->kind == Node::Kind::empty) {
    refuse(key, fmt::format("{} is missing; add '{}: {}'", join_keys(path_, key),
                            key.substr(key.rfind('.') + 1), example));
  }
  return {*found, join_keys(path_, key), *warnings_};
}

Section Section::optional(std::string_view key) const {
  static const Node absent;
  const Node* found = node_->find(key);
  return {found != nullptr ? *found : absent, join_keys(path_, key), *warnings_};
}

void Section::read(const Parameters& parameters, Names read_elsewhere) const {
  Names names = std::move(read_elsewhere);
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  check_keys(*node_, path_, names);

  for (const Parameter& parameter : parameters) {
    const Node* value = node_->find(parameter.name);
    if (value == nullptr && parameter.required) {
      refuse(parameter.name, fmt::format("{} is missing; add it ({})",
                                         join_keys(path_, parameter.name), parameter.help));
    }
    if (value == nullptr) continue;
    read_value(*value, parameter);
    if (const Node* angle = parameter.unit == "rad" ? seeming_degrees(*value) : nullptr) {
      warn(parameter.name,
           fmt::format("a bare angle is in radians; did you mean '{} deg'?", angle->text));
    }
  }
}

void Section::refuse(std::string_view key, std::string_view message) const {
  throw InputError(node_->locate(key), message);
}

void Section::warn(std::string_view key, std::string_view message) const {
  warnings_->push_back(located(node_->locate(key), message));
}

void write_parameters(Node& map, const Parameters& parameters) {
  for (const Parameter& parameter : parameters) {
    if (auto value = value_node(parameter)) map.ensure(parameter.name).assign(std::move(*value));
  }
}

}  // namespace vfnav::config
