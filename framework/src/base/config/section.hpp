// Reads a map of the document strictly, against declared parameters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"
#include "vfnav/parameter.hpp"

namespace vfnav::config {

/// Each already starts with its file and line.
using Warnings = std::vector<std::string>;

/// A view of one node, with the dotted path that names it in messages.
class Section {
 public:
  Section(const Node& node, std::string path, Warnings& warnings)
      : node_(&node), path_(std::move(path)), warnings_(&warnings) {}

  const Node& node() const { return *node_; }
  const std::string& path() const { return path_; }
  bool has(std::string_view key) const { return node_->find(key) != nullptr; }

  /// The section at a dotted `key`. Throws InputError, showing `example`, if it is absent.
  Section child(std::string_view key, std::string_view example = "...") const;

  /// The section at `key`, or an empty one.
  Section optional(std::string_view key) const;

  /// Fills in `parameters`. Throws InputError for a bad value, a missing required one, or a key
  /// that is neither a parameter nor among those that the caller reads elsewhere.
  void read(const Parameters& parameters, std::vector<std::string_view> read_elsewhere = {}) const;

  /// Throws InputError at the file and line of `key`.
  [[noreturn]] void refuse(std::string_view key, std::string_view message) const;
  void warn(std::string_view key, std::string_view message) const;

 private:
  const Node* node_;
  std::string path_;
  Warnings* warnings_;
};

/// Adds the value of each parameter that has one to `map`.
void write_parameters(Node& map, const Parameters& parameters);

}  // namespace vfnav::config
