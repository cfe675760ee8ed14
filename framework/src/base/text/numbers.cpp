#include "text/numbers.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "text/read_text.hpp"
#include "vfnav/geometry.hpp"

namespace vfnav::text {

std::optional<Quantity> parse_quantity(std::string_view text) {
  constexpr std::string_view typeset_minus = "\u2212";
  text = trim(text);
  const bool negative = text.starts_with('-') || text.starts_with(typeset_minus);
  if (negative || text.starts_with('+')) {
    text.remove_prefix(text.starts_with(typeset_minus) ? typeset_minus.size() : 1);
  }
  double size = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if (error != std::errc() || !std::isfinite(size) || text.starts_with('-')) return std::nullopt;
  return Quantity{negative ? -size : size, trim(text.substr(end - text.data()))};
}

std::optional<double> parse_number(std::string_view text) {
  const auto quantity = parse_quantity(text);
  if (!quantity || !quantity->unit.empty()) return std::nullopt;
  return quantity->value;
}

std::optional<double> convert(const Quantity& quantity, std::string_view unit) {
  if (quantity.unit.empty() || quantity.unit == unit) return quantity.value;
  if (unit == "deg" && quantity.unit == "°") return quantity.value;
  if (!unit.starts_with("rad")) return std::nullopt;
  const std::string_view per = unit.substr(3);
  for (const std::string_view degrees : {"deg", "°", "degrees"}) {
    if (quantity.unit.starts_with(degrees) && quantity.unit.substr(degrees.size()) == per) {
      return quantity.value / 180 * pi;
    }
  }
  return std::nullopt;
}

std::string exact(double value) { return fmt::format("{}", value); }

}  // namespace vfnav::text
