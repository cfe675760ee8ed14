// DDS keeps its packets to itself, so the traffic record holds the messages' values.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "vfnav/device.hpp"

namespace vfnav::ros2 {

/// Messages taken from one topic at a time, so that a flood cannot hold up the loop.
inline constexpr int most_per_call = 32;

template <class... Values>
void note(const Tap& tap, fmt::format_string<const Values&...> format, const Values&... values) {
  std::array<char, max_traffic_line> line{};
  const std::size_t size = fmt::format_to_n(line.data(), line.size(), format, values...).size;
  if (tap) tap({line.data(), std::min(size, line.size())});
}

}  // namespace vfnav::ros2
