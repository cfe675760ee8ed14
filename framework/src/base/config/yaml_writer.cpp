#include <yaml-cpp/emitter.h>

#include <algorithm>

#include "config/yaml.hpp"

namespace vfnav::config {
namespace {

bool fits_on_a_line(const Node& node) {
  std::size_t width = 0;
  for (const Node& child : node.children) {
    if (!child.children.empty()) return false;
    width += child.key.size() + child.text.size() + 4;
  }
  return width <= 90;
}

void emit(YAML::Emitter& out, const Node& node) {
  if (node.kind == Node::Kind::empty) {
    out << YAML::Null;
    return;
  }
  if (node.is_scalar()) {
    out << node.text;
    return;
  }
  if (fits_on_a_line(node)) out << YAML::Flow;
  out << (node.is_map() ? YAML::BeginMap : YAML::BeginSeq);
  for (const Node& child : node.children) {
    if (node.is_map()) out << YAML::Key << child.key << YAML::Value;
    emit(out, child);
  }
  out << (node.is_map() ? YAML::EndMap : YAML::EndSeq);
}

}  // namespace

std::string to_yaml(const Node& node) {
  YAML::Emitter out;
  emit(out, node);
  return std::string(out.c_str()) + '\n';
}

}  // namespace vfnav::config
