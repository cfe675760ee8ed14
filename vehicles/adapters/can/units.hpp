// The units of speeds, angles and voltages, as DBC files spell them. `si` is "m/s", "rad" or "V".
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace vfnav::vehicles::can {

/// How many `si` one `unit` is. Nothing for a unit that is unknown, or of another quantity.
std::optional<double> size_of_unit(std::string_view unit, std::string_view si);

/// The usual symbol of each unit that converts to `si`.
std::vector<std::string_view> unit_symbols(std::string_view si);

}  // namespace vfnav::vehicles::can
