// Writes values from memory into a document, so that they get the checks of written ones.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "config/node.hpp"
#include "text/numbers.hpp"

namespace vfnav::config {

/// A number that is not finite is written too, and is thus refused when it is read.
class Builder {
 public:
  /// `origin` stands in messages where a file's name would, such as "waypoint 3".
  explicit Builder(std::string origin) : node_{.where = {std::move(origin)}} {}

  /// `key` may be dotted.
  Builder& node(std::string_view key, Node value) {
    node_.ensure(key, node_.where).assign(std::move(value));
    return *this;
  }
  Builder& word(std::string_view key, std::string value) {
    return node(key, Node::scalar(std::move(value), node_.where));
  }
  /// An empty value is left out.
  Builder& number(std::string_view key, std::optional<double> value) {
    return value ? word(key, text::exact(*value)) : *this;
  }

  Node take() { return std::move(node_); }

 private:
  Node node_;
};

}  // namespace vfnav::config
