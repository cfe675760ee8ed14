#include "config/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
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
    values->assign(1, read_number(node, parameter));
  }
  void operator()(std::vector<Vec2>* /*points*/) const {
    reject(node, "must be a list of points, such as [[0, 0], [2, 1]]");
  }
};

struct ValueWriter {
  using Text = std::optional<std::string>;

  Text operator()(const double* value) const {
    return std::isfinite(*value) ? Text(text::exact(*value)) : std::nullopt;
  }
  Text operator()(const std::optional<double>* value) const {
    return *value ? (*this)(&**value) : std::nullopt;
  }
  Text operator()(const int* value) const { return std::to_string(*value); }
  Text operator()(const std::int64_t* value) const { return std::to_string(*value); }
  Text operator()(const bool* value) const { return *value ? "true" : "false"; }
  Text operator()(const std::string* value) const { return value->empty() ? Text() : *value; }
  Text operator()(const std::filesystem::path* value) const {
    return value->empty() ? Text() : std::filesystem::weakly_canonical(absolute(*value)).string();
  }
  template <class Item>
  Text operator()(const std::vector<Item>* /*list*/) const {
    return std::nullopt;
  }
};

}  // namespace

void read_value(const Node& node, const Parameter& parameter) {
  if (!node.is_scalar()) {
    throw InputError(node.where, fmt::format("{} needs one {} here; give it, or remove the key",
                                             node.key, type_name(parameter)));
  }
  std::visit(ValueReader{node, parameter}, parameter.value);
}

std::optional<std::string> value_text(const Parameter& parameter) {
  return std::visit(ValueWriter{}, parameter.value);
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
    return parameter.unit == "rad" && value != 0 ? fmt::format("{:g} deg", value / degree)
                                                 : fmt::format("{:g}", value);
  };
  const Range& range = parameter.range;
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
