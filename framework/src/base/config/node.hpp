// A YAML document as a plain tree that remembers where each value was written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/input_error.hpp"

namespace vfnav::config {

struct Node {
  enum class Kind { empty, scalar, map, list };

  Kind kind = Kind::empty;
  std::string text{};            ///< a scalar's
  std::vector<Node> children{};  ///< a map's entries, in the order written, or a list's items
  std::string key{};             ///< in the parent map
  Location where{};              ///< of the value
  Location key_where{};

  static Node scalar(std::string text, Location where = {});

  bool is_map() const { return kind == Kind::map; }
  bool is_list() const { return kind == Kind::list; }
  bool is_scalar() const { return kind == Kind::scalar; }

  /// The value at a dotted path such as "waypoints.0.x", or null.
  const Node* find(std::string_view path) const;

  /// Where the value at `path` stands or, if it is absent, its nearest ancestor.
  const Location& locate(std::string_view path) const;

  /// The value at `path`, made if absent, with any maps on the way. Throws InputError, at `origin`,
  /// if a list lacks the index or a scalar is in the way.
  Node& ensure(std::string_view path, const Location& origin = {});

  /// Puts `value` here, under the present key.
  void assign(Node value);
};

/// "a" and "b" give "a.b"; either may be empty.
std::string join_keys(std::string_view parent, std::string_view child);

}  // namespace vfnav::config
