// Numbers as users write them, whatever the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vfnav::text {

/// A finite number, and the unit after it, if any.
struct Quantity {
  double value = 0;
  std::string_view unit{};
};

std::optional<Quantity> parse_quantity(std::string_view text);

/// A finite number and nothing else.
std::optional<double> parse_number(std::string_view text);

/// The value in `unit`. A bare number is taken to be in it already, and degrees are converted to
/// radians; any other unit gives nothing.
std::optional<double> convert(const Quantity& quantity, std::string_view unit);

/// For showing a measured value in SI units or degrees: 0 if it is as small as rounding errors are.
inline double without_noise(double value) { return value > -1e-9 && value < 1e-9 ? 0 : value; }

/// The fewest digits that read back exactly.
std::string exact(double value);

}  // namespace vfnav::text
