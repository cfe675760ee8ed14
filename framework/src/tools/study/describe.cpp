#include "study/study.hpp"

namespace vfnav::study {
namespace {

/// Only a plugin or a reader knows which values are paths, so this goes by what is on the disk.
void make_paths_absolute(config::Node& node) {
  namespace fs = std::filesystem;
  for (config::Node& child : node.children) make_paths_absolute(child);
  if (!node.is_scalar() || !fs::path(node.text).has_extension()) return;
  const fs::path folder = node.where.line > 0 ? fs::path(node.where.file).parent_path() : "";
  std::error_code absent;
  if (fs::is_regular_file(folder / node.text, absent)) {
    node.text = fs::canonical(folder / node.text);
  }
}

}  // namespace

config::Node describe(Study study) {
  config::Node root;
  config::write_parameters(root, study_keys(study));
  root.ensure("scenario").assign(study.base);
  if (const config::Node* sample = study.document.find("sample")) root.children.push_back(*sample);
  root.ensure("variants").assign({.kind = config::Node::Kind::map, .children = study.variants});
  if (!study.sweep.empty()) {
    root.ensure("sweep").assign({.kind = config::Node::Kind::map, .children = study.sweep});
  }
  make_paths_absolute(root);
  return root;
}

}  // namespace vfnav::study
