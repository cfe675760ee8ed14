#include "config/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

#include "text/input_files.hpp"
#include "text/numbers.hpp"
#include "text/suggest.hpp"

namespace vfnav::config {
namespace {

[[noreturn]] void reject(const Node& node, std::string_view problem) {
  throw InputError(node.where,
                   fmt::format("{} for {} {}", in_quotes(node.text), node.key, problem));
}

bool contains(const Range& range, double value) {
  return (value > range.low || (range.includes_low && value == range.low)) &&
         (value < range.high || (range.includes_high && value == range.high));
}

/// Such as "0.00001", "2500" or "100 million". Only an extreme number gets an exponent.
std::string number_in_words(double value) {
  const double size = std::abs(value);
  if (size >= 1e12 || size < 1e-9) return fmt::format("{:g}", value);
  if (std::fmod(size, 1e6) == 0) return fmt::format("{:g} million", value / 1e6);
  constexpr int significant_digits = 6;
  const int whole_digits = static_cast<int>(std::floor(std::log10(size))) + 1;
  std::string text = fmt::format("{:.{}f}", value, std::max(1, significant_digits - whole_digits));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

/// In the unit in which the angle is a round number: "30 deg", but "0.2 rad (about 11 deg)".
std::string angle_in_words(double radians) {
  const double degrees = radians / degree;
  if (std::abs(std::remainder(degrees, 0.1)) < 1e-9) return number_in_words(degrees) + " deg";
  const std::string exact = number_in_words(radians) + " rad";
  const bool degrees_help = std::abs(degrees) >= 1 && std::abs(degrees) <= 360;
  return degrees_help ? fmt::format("{} (about {:.0f} deg)", exact, degrees) : exact;
}

double read_number(const Node& node, const Parameter& parameter) {
  const bool angular = parameter.unit.starts_with("rad");
  const auto quantity = text::parse_quantity(node.text);
  if (!quantity) reject(node, "is not a finite number; write one such as 1.5");
  if (quantity->unit.starts_with(',')) {
    reject(node, "has a comma; write a decimal point, and no separator for thousands");
  }
  const auto value = text::convert(*quantity, parameter.unit);
  if (!value && parameter.unit.empty()) reject(node, "must be a plain number, with no unit");
  if (!value) {
    reject(node, fmt::format("has the wrong unit; give it in {}{}", parameter.unit,
                             angular ? fmt::format(" or deg{}", parameter.unit.substr(3)) : ""));
  }
  if (!contains(parameter.range, *value)) {
    reject(node, fmt::format("is out of range; it must be {}{}", allowed_values(parameter),
                             angular && quantity->unit.empty()
                                 ? " (a bare angle is in radians; add 'deg' for degrees)"
                                 : ""));
  }
  return *value;
}

template <class Integer>
Integer read_integer(const Node& node, const Parameter& parameter) {
  const double value = read_number(node, parameter);
  // A long seed has more digits than a double keeps.
  Integer whole = 0;
  const char* last = node.text.data() + node.text.size();
  const auto [end, error] = std::from_chars(node.text.data(), last, whole);
  if (error == std::errc() && end == last) return whole;
  if (value != std::floor(value)) reject(node, "must be a whole number");
  if (std::abs(value) >= static_cast<double>(std::numeric_limits<Integer>::max())) {
    reject(node, fmt::format("is too large; the limit is {}", std::numeric_limits<Integer>::max()));
  }
  return static_cast<Integer>(value);
}

bool read_boolean(const Node& node) {
  std::string word = node.text;
  for (char& letter : word)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  reject(node, "must be true or false");
}

/// The items of a list, each named for messages as `--set` would name it.
std::vector<Node> items_of(const Node& list, std::string_view what, std::string_view example) {
  if (!list.is_list()) {
    throw InputError(list.where,
                     fmt::format("{} must be a list of {}, such as {}", list.key, what, example));
  }
  if (list.children.size() > max_list_items) {
    throw InputError(list.where, fmt::format("{} has {} items, and the limit is {}; shorten it",
                                             list.key, list.children.size(), max_list_items));
  }
  std::vector<Node> items = list.children;
  for (std::size_t index = 0; index < items.size(); ++index)
    items[index].key = join_keys(list.key, std::to_string(index));
  return items;
}

double read_item(const Node& item, const Parameter& parameter) {
  if (item.is_scalar()) return read_number(item, parameter);
  throw InputError(item.where, fmt::format("{} must be one number, such as 1.5", item.key));
}

Vec2 read_point(const Node& item, const Parameter& parameter) {
  const Node* x = item.find(item.is_list() ? "0" : "x");
  const Node* y = item.find(item.is_list() ? "1" : "y");
  if (x == nullptr || y == nullptr || item.children.size() != 2) {
    throw InputError(item.where,
                     fmt::format("{} must be a point, such as [2, 1] or {{x: 2, y: 1}}", item.key));
  }
  const auto coordinate = [&](Node value, std::string_view axis) {
    value.key = join_keys(item.key, axis);
    return read_item(value, parameter);
  };
  return {coordinate(*x, "x"), coordinate(*y, "y")};
}

Node item_node(double value) { return Node::scalar(text::exact(value)); }
Node item_node(Vec2 point) {
  return {.kind = Node::Kind::list, .children = {item_node(point.x), item_node(point.y)}};
}

std::string flow_text(const Node& node) {
  if (node.is_scalar()) return node.text;
  std::vector<std::string> items(node.children.size());
  std::ranges::transform(node.children, items.begin(), flow_text);
  return fmt::format("[{}]", fmt::join(items, ", "));
}

struct ValueReader {
  const Node& node;
  const Parameter& parameter;

  void operator()(double* value) const { *value = read_number(node, parameter); }
  void operator()(std::optional<double>* value) const { *value = read_number(node, parameter); }
  void operator()(int* value) const { *value = read_integer<int>(node, parameter); }
  void operator()(std::int64_t* value) const {
    *value = read_integer<std::int64_t>(node, parameter);
  }
  void operator()(bool* value) const { *value = read_boolean(node); }

  void operator()(std::string* value) const {
    const auto& choices = parameter.choices;
    if (!choices.empty() && std::ranges::find(choices, node.text) == choices.end()) {
      reject(node, fmt::format("is not known; {}", text::suggest(node.text, choices)));
    }
    *value = node.text;
  }

  void operator()(std::filesystem::path* value) const {
    if (node.text.empty()) reject(node, "is empty; name a file");
    const bool from_a_file = node.where.line > 0;
    *value = from_a_file ? text::referred_file(node.where.file, node.text)
                         : std::filesystem::path(node.text);
  }

  void operator()(std::vector<double>* values) const {
    values->clear();
    for (const Node& item : items_of(node, "numbers", "[1, 2.5]"))
      values->push_back(read_item(item, parameter));
  }

  void operator()(std::vector<Vec2>* points) const {
    points->clear();
    for (const Node& item : items_of(node, "points", "[[0, 0], [2, 1]]"))
      points->push_back(read_point(item, parameter));
  }
};

struct ValueWriter {
  using Value = std::optional<Node>;

  Value operator()(const double* value) const {
    return std::isfinite(*value) ? Value(item_node(*value)) : std::nullopt;
  }
  Value operator()(const std::optional<double>* value) const {
    return *value ? (*this)(&**value) : std::nullopt;
  }
  Value operator()(const int* value) const { return Node::scalar(std::to_string(*value)); }
  Value operator()(const std::int64_t* value) const { return Node::scalar(std::to_string(*value)); }
  Value operator()(const bool* value) const { return Node::scalar(*value ? "true" : "false"); }
  Value operator()(const std::string* value) const {
    return value->empty() ? Value() : Node::scalar(*value);
  }
  Value operator()(const std::filesystem::path* value) const {
    if (value->empty()) return std::nullopt;
    return Node::scalar(std::filesystem::weakly_canonical(absolute(*value)).string());
  }

  template <class Item>
  Value operator()(const std::vector<Item>* items) const {
    Node list{.kind = Node::Kind::list};
    for (const Item& item : *items) {
      if (!is_finite(item)) return std::nullopt;
      list.children.push_back(item_node(item));
    }
    return list;
  }

  static bool is_finite(double value) { return std::isfinite(value); }
  static bool is_finite(Vec2 point) { return is_finite(point.x) && is_finite(point.y); }
};

}  // namespace

void read_value(const Node& node, const Parameter& parameter) {
  if (!node.is_scalar() && !type_name(parameter).starts_with("list")) {
    throw InputError(node.where, fmt::format("{} needs one {} here; give it, or remove the key",
                                             node.key, type_name(parameter)));
  }
  std::visit(ValueReader{node, parameter}, parameter.value);
}

std::optional<Node> value_node(const Parameter& parameter) {
  return std::visit(ValueWriter{}, parameter.value);
}

std::optional<std::string> value_text(const Parameter& parameter) {
  const std::optional<Node> value = value_node(parameter);
  return value ? std::optional(flow_text(*value)) : std::nullopt;
}

std::string_view type_name(const Parameter& parameter) {
  constexpr std::array names{"number", "number", "integer",         "integer",       "boolean",
                             "string", "path",   "list of numbers", "list of points"};
  static_assert(names.size() == std::variant_size_v<decltype(parameter.value)>);
  return names.at(parameter.value.index());
}

std::string allowed_values(const Parameter& parameter) {
  if (const auto& choices = parameter.choices; !choices.empty()) {
    if (choices.size() == 1) return std::string(choices.front());
    return fmt::format("{} or {}", fmt::join(choices.begin(), choices.end() - 1, ", "),
                       choices.back());
  }
  const auto bound = [&](double value) {
    return parameter.unit == "rad" && value != 0 ? angle_in_words(value) : number_in_words(value);
  };
  const Range& range = parameter.range;
  if (range.low == range.high) return "exactly " + bound(range.low);
  std::vector<std::string> parts;
  if (std::isfinite(range.low)) {
    parts.push_back((range.includes_low ? "at least " : "above ") + bound(range.low));
  }
  if (std::isfinite(range.high)) {
    parts.push_back((range.includes_high ? "at most " : "below ") + bound(range.high));
  }
  return fmt::format("{}", fmt::join(parts, " and "));
}

}  // namespace vfnav::config
