// Builds the tree from yaml-cpp's events, because its own tree accepts duplicate keys, leaves
// merges unexpanded and lets aliases grow without bound.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <sstream>

#include "config/yaml.hpp"

namespace vfnav::config {
namespace {

[[noreturn]] void refuse_value_count(const Location& where, std::size_t limit) {
  throw InputError(where, fmt::format("the file exceeds the limit of {} values, with its aliases "
                                      "expanded; use fewer values or aliases",
                                      limit));
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string file) : file_(std::move(file)) {}

  Node take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.where = at(mark)}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    add(Node::scalar(value, at(mark)), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError(at(mark), "this alias is inside its own anchor; write the value out");
    }
    charge_tree(found->second, open_.size(), at(mark));
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    Node node{};
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Node> key{};  ///< waiting for its value
    std::map<std::string, int> key_lines{};
    std::vector<Node> merged{};
  };

  Location at(const YAML::Mark& mark) const { return {file_, mark.line + 1, mark.column + 1}; }

  void charge(const Node& node, std::size_t depth, const Location& where) {
    bytes_ += node.text.size() + node.key.size();
    if (++values_ > max_yaml_values || bytes_ > 2 * max_yaml_size) {
      refuse_value_count(where, max_yaml_values);
    }
    if (depth > max_yaml_depth) {
      throw InputError(where, fmt::format("the nesting is deeper than the limit of {}; look for "
                                          "brackets that are not closed",
                                          max_yaml_depth));
    }
  }

  void charge_tree(const Node& node, std::size_t depth, const Location& where) {
    if (++aliased_values_ > max_aliased_values) refuse_value_count(where, max_aliased_values);
    charge(node, depth, where);
    for (const Node& child : node.children) charge_tree(child, depth + 1, where);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    open_.push_back({.node = {.kind = kind, .where = at(mark)}, .anchor = anchor});
    charge(open_.back().node, open_.size(), at(mark));
  }

  void close() {
    Collection done = std::move(open_.back());
    open_.pop_back();
    // A map's own keys win over merged ones, and earlier merged ones over later.
    for (Node& entry : done.merged) {
      if (done.key_lines.emplace(entry.key, 0).second)
        done.node.children.push_back(std::move(entry));
    }
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (node.children.empty()) charge(node, open_.size(), node.where);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      root_ = std::move(node);
    } else if (open_.back().node.is_list()) {
      open_.back().node.children.push_back(std::move(node));
    } else if (open_.back().key) {
      add_value(open_.back(), std::move(node));
    } else {
      add_key(open_.back(), std::move(node));
    }
  }

  static void add_key(Collection& map, Node key) {
    if (!key.is_scalar()) {
      throw InputError(key.where, "a key must be a name; look for a stray comma, colon or bracket");
    }
    const auto [first, fresh] = map.key_lines.emplace(key.text, key.where.line);
    if (!fresh && key.text != "<<") {
      throw InputError(key.where,
                       fmt::format("duplicate key {}, first given on line {}; remove one",
                                   in_quotes(key.text), first->second));
    }
    map.key = std::move(key);
  }

  static void add_value(Collection& map, Node value) {
    value.key = std::move(map.key->text);
    value.key_where = std::move(map.key->where);
    map.key.reset();
    if (value.kind == Node::Kind::empty) value.where = value.key_where;
    if (value.key != "<<") {
      map.node.children.push_back(std::move(value));
      return;
    }
    for (Node& source : value.is_list() ? std::span(value.children) : std::span(&value, 1)) {
      if (!source.is_map()) throw InputError(value.key_where, "'<<' merges maps; write <<: *name");
      std::ranges::move(source.children, std::back_inserter(map.merged));
    }
  }

  std::string file_;
  Node root_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t values_ = 0;
  std::size_t aliased_values_ = 0;
  std::size_t bytes_ = 0;
};

/// yaml-cpp scans a whole flow collection before its first event, so a flood of opening brackets or
/// of commas would cost seconds before the limits are checked.
void refuse_bracket_flood(const std::string& text, const std::string& file) {
  constexpr int flood = 1000;  // brackets in comments and quotes count too, hence the margin
  int depth = 0;
  int line = 1;
  std::size_t values = 0;
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if ((letter == ',' || letter == '[' || letter == '{') && ++values > max_yaml_values) {
      refuse_value_count({file, line}, max_yaml_values);
    }
    if (letter == ']' || letter == '}') depth = std::max(0, depth - 1);
    if ((letter == '[' || letter == '{') && ++depth > flood) {
      throw InputError({file, line}, fmt::format("the nesting is deeper than the limit of {}; look "
                                                 "for brackets that are not closed",
                                                 max_yaml_depth));
    }
  }
}

/// Text pasted from a web page has no-break spaces where YAML needs plain ones.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00A0";
  std::string plain;
  while (!text.empty()) {
    const bool separates =
        plain.empty() || std::string_view("\n :,-").find(plain.back()) != std::string_view::npos;
    const bool replaced = separates && text.starts_with(no_break_space);
    plain += replaced ? ' ' : text.front();
    text.remove_prefix(replaced ? no_break_space.size() : 1);
  }
  return plain;
}

/// Of the comment that `text` starts with; 0 if there is none, or if it is never closed.
std::size_t json_comment_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
  return end == std::string_view::npos ? 0 : end + 2;
}

/// `text` starts at the opening quote. A string that is not closed ends with its line.
std::size_t json_string_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return at + 1;
}

/// JSON has no comments, but people who edit it add those of JavaScript. They become spaces, so
/// that lines and columns stay. Text that does not open with `{"`, as JSON does, is left as it is.
std::string without_json_comments(const std::string& text) {
  constexpr std::string_view opening = "{\"";
  constexpr std::string_view before_a_comment = " \t\n,[]{}\"";
  std::string plain = text;
  std::size_t opened = 0;
  for (std::size_t at = 0, length = 0; at < plain.size(); at += std::max<std::size_t>(length, 1)) {
    const std::string_view rest = std::string_view(text).substr(at);
    const bool apart = at == 0 || before_a_comment.find(plain[at - 1]) != std::string_view::npos;
    length = apart ? json_comment_length(rest) : 0;
    std::ranges::replace_if(
        std::span(plain).subspan(at, length), [](char letter) { return letter != '\n'; }, ' ');
    if (length > 0 || rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n') continue;
    if (apart && rest.starts_with("/*")) return text;  // never closed, which the parser reports
    if (opened < opening.size() && rest[0] != opening[opened++]) return text;
    if (rest[0] == '"') length = json_string_length(rest);
  }
  return plain;
}

/// yaml-cpp's own words do not say that a tab is to blame.
std::string syntax_problem(const YAML::Exception& error, const std::string& text) {
  std::istringstream lines(text);
  std::string line;
  for (int index = 0; index <= error.mark.line; ++index) std::getline(lines, line);
  if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string::npos &&
      text.front() != '{') {
    return "this line is indented with a tab, which YAML forbids; use spaces";
  }
  return fmt::format(
      "not valid YAML: {}; check the brackets, quotes and indentation here and just above",
      error.msg);
}

}  // namespace

Node parse_yaml(const std::string& text, const std::string& file) {
  refuse_bracket_flood(text, file);
  std::istringstream stream(without_json_comments(with_plain_spaces(text)));
  try {
    YAML::Parser parser(stream);
    TreeBuilder first(file);
    TreeBuilder second(file);
    parser.HandleNextDocument(first);
    parser.HandleNextDocument(second);
    if (const Node extra = second.take_root(); extra.kind != Node::Kind::empty || parser) {
      throw InputError(extra.where,
                       "text follows the end of the YAML document; keep one document "
                       "to a file, and check the indentation and brackets above");
    }
    Node root = first.take_root();
    if (root.kind == Node::Kind::empty) root.where = {file, 1};
    return root;
  } catch (const YAML::Exception& error) {
    throw InputError({file, error.mark.line + 1, error.mark.column + 1},
                     syntax_problem(error, text));
  }
}

}  // namespace vfnav::config
