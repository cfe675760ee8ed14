// One value that a study gives to a key of its scenario.
#pragma once

#include <optional>
#include <string>

#include "config/node.hpp"
#include "text/numbers.hpp"

namespace vfnav::study {

/// `value` as a number, with degrees turned into radians except for a latitude or a longitude.
/// The unit may point into `value`.
std::optional<text::Quantity> as_quantity(std::string_view key, const config::Node& value);

/// Whether `as_quantity` turns it from degrees into radians.
bool is_in_degrees(std::string_view key, const config::Node& value);

/// For tables: a bare number in SI units, a word, or a map or a list on one line.
std::string setting_text(std::string_view key, const config::Node& value);

}  // namespace vfnav::study
