#include "config/node.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace vfnav::config {
namespace {

std::string_view take_key(std::string_view& path) {
  const std::string_view key = path.substr(0, path.find('.'));
  path.remove_prefix(std::min(path.size(), key.size() + 1));
  return key;
}

/// `children.size()` if there is no such child.
std::size_t child_index(const Node& parent, std::string_view key) {
  const auto& children = parent.children;
  if (!parent.is_list()) return std::ranges::find(children, key, &Node::key) - children.begin();
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), index);
  const bool valid = error == std::errc() && end == key.data() + key.size();
  return valid ? std::min(index, children.size()) : children.size();
}

}  // namespace

Node Node::scalar(std::string text, Location where) {
  return {.kind = Kind::scalar, .text = std::move(text), .where = std::move(where)};
}

const Node* Node::find(std::string_view path) const {
  if (path.empty()) return this;
  const std::size_t index = child_index(*this, take_key(path));
  return index < children.size() ? children[index].find(path) : nullptr;
}

const Location& Node::locate(std::string_view path) const {
  if (path.empty()) return where;
  const std::size_t index = child_index(*this, take_key(path));
  if (index < children.size()) return children[index].locate(path);
  return key_where.file.empty() ? where : key_where;
}

Node& Node::ensure(std::string_view path, const Location& origin) {
  if (path.empty()) return *this;
  const std::string_view next = take_key(path);
  const std::size_t index = child_index(*this, next);
  if (index < children.size()) return children[index].ensure(path, origin);
  if (is_list()) {
    throw InputError(origin, fmt::format("{} has no item {}; it has {}, counted from 0",
                                         in_quotes(key), in_quotes(next), children.size()));
  }
  if (is_scalar()) {
    throw InputError(origin, fmt::format("{} is a single value, with no key {} inside it",
                                         in_quotes(key), in_quotes(next)));
  }
  kind = Kind::map;
  children.push_back({.key = std::string(next), .where = origin, .key_where = origin});
  return children.back().ensure(path, origin);
}

void Node::assign(Node value) {
  value.key = std::move(key);
  value.key_where = std::move(key_where);
  *this = std::move(value);
}

std::string join_keys(std::string_view parent, std::string_view child) {
  return fmt::format("{}{}{}", parent, parent.empty() || child.empty() ? "" : ".", child);
}

}  // namespace vfnav::config
