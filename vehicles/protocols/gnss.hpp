// What satellite receivers' protocols have in common.
#pragma once

#include <array>
#include <string_view>

namespace vfnav::protocols {

/// In rising order, which the protocols' own codes are not.
enum class Quality { none, single, differential, rtk_float, rtk_fixed };

inline constexpr std::array<std::string_view, 5> quality_names{"none", "single", "differential",
                                                               "rtk_float", "rtk_fixed"};

constexpr std::string_view name_of(Quality quality) {
  return quality_names.at(static_cast<std::size_t>(quality));
}

}  // namespace vfnav::protocols
