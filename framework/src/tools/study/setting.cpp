#include "study/setting.hpp"

#include <fmt/format.h>

namespace vfnav::study {

std::optional<text::Quantity> as_quantity(std::string_view key, const config::Node& value) {
  const auto written = text::parse_quantity(value.text);
  if (!written || written->unit.empty() || key.ends_with("latitude") ||
      key.ends_with("longitude")) {
    return written;
  }
  for (const std::string_view unit : {"rad", "rad/s"}) {
    if (const auto converted = text::convert(*written, unit))
      return text::Quantity{*converted, unit};
  }
  // "2026-01-01.csv" is a name, not a number with a unit.
  const bool is_unit = written->unit.find_first_not_of("ms/^12Hz") == std::string_view::npos;
  return is_unit ? written : std::nullopt;
}

bool is_in_degrees(std::string_view key, const config::Node& value) {
  const auto quantity = as_quantity(key, value);
  const auto written = text::parse_quantity(value.text);
  return quantity && written && quantity->unit != written->unit;
}

std::string setting_text(std::string_view key, const config::Node& value) {
  if (value.kind == config::Node::Kind::empty) return "null";
  if (value.is_scalar()) {
    const auto quantity = as_quantity(key, value);
    // A whole number stays as written: a long seed has more digits than a double keeps.
    const bool whole = value.text.find_first_not_of("0123456789") == std::string::npos;
    return quantity && !whole ? text::exact(quantity->value) : value.text;
  }
  std::vector<std::string> items;
  for (const config::Node& child : value.children) {
    items.push_back((value.is_map() ? child.key + ": " : "") + setting_text(child.key, child));
  }
  return fmt::format(fmt::runtime(value.is_map() ? "{{{}}}" : "[{}]"), fmt::join(items, ", "));
}

}  // namespace vfnav::study
