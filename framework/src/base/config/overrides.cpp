#include "config/overrides.hpp"

#include <algorithm>

#include "config/yaml.hpp"
#include "text/numbers.hpp"

namespace vfnav::config {
namespace {

void expand_short_form(Node& node) {
  if (!node.is_scalar() || text::parse_quantity(node.text)) return;
  Node name = Node::scalar(node.text, node.where);
  node.assign({.where = node.where});
  node.ensure("type", node.where).assign(std::move(name));
}

bool changes_type(const Node& target, const Node& value) {
  const Node* old_type = target.find("type");
  const Node* new_type = value.find("type");
  return old_type != nullptr && new_type != nullptr && old_type->text != new_type->text;
}

void relocate(Node& node, const Location& where) {
  node.where = where;
  node.key_where = where;
  for (Node& child : node.children) relocate(child, where);
}

void merge(Node& target, Node value) {
  if (value.is_map()) expand_short_form(target);
  if (target.find("type") != nullptr) expand_short_form(value);
  if (!value.is_map()) {
    target.assign(std::move(value));
    return;
  }
  if (!target.is_map() || changes_type(target, value)) {
    target.assign({.kind = Node::Kind::map, .where = value.where});
  }
  // The type goes first, so that setting it does not discard the keys beside it.
  std::stable_partition(value.children.begin(), value.children.end(),
                        [](const Node& n) { return n.key == "type"; });
  for (const Node& entry : value.children) apply_override(target, entry.key, entry);
}

}  // namespace

Override parse_override(const std::string& assignment) {
  const Location where{"--set " + in_quotes(assignment)};
  const std::size_t equals = assignment.find('=');
  const std::string path(text::trim(std::string_view(assignment).substr(0, equals)));
  if (equals == std::string::npos || path.empty() || path.starts_with('.') || path.ends_with('.') ||
      static_cast<std::size_t>(std::ranges::count(path, '.')) > max_yaml_depth) {
    throw InputError(where, "expected KEY=VALUE, such as mission.waypoints.0.x=12");
  }
  const std::string value_text = assignment.substr(equals + 1);
  if (text::trim(value_text).empty()) {
    throw InputError(where, "the value is missing; to remove the key, write null");
  }
  Node value = parse_yaml(value_text, where.file);
  relocate(value, where);
  return {path, std::move(value)};
}

void apply_override(Node& root, std::string_view path, const Node& value) {
  const Location& origin = value.key_where.file.empty() ? value.where : value.key_where;
  const std::size_t dot = path.find('.');
  const std::string_view key = path.substr(0, dot);
  const bool removes = value.kind == Node::Kind::empty;
  expand_short_form(root);
  if (removes && root.find(path) == nullptr) return;
  if (dot != std::string_view::npos) {
    apply_override(root.ensure(key, origin), path.substr(dot + 1), value);
  } else if (removes) {
    root.children.erase(root.children.begin() + (root.find(key) - root.children.data()));
  } else {
    const Node* type = key == "type" ? root.find(key) : nullptr;
    if (type != nullptr && type->text != value.text) root.children.clear();
    merge(root.ensure(key, origin), value);
  }
}

void apply_assignments(Node& root, const std::vector<std::string>& assignments) {
  for (const std::string& assignment : assignments) {
    const Override change = parse_override(assignment);
    apply_override(root, change.path, change.value);
  }
}

}  // namespace vfnav::config
