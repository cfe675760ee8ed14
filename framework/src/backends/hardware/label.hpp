// A short text that crosses threads by copy, without allocating.
#pragma once

#include <array>
#include <string_view>

#include "vfnav/device.hpp"

namespace vfnav::hardware {

class Label {
 public:
  Label() = default;
  explicit Label(std::string_view text) { size_ = text.copy(letters_.data(), letters_.size()); }

  std::string_view view() const { return {letters_.data(), size_}; }

 private:
  std::array<char, max_traffic_line> letters_{};
  std::size_t size_ = 0;
};

}  // namespace vfnav::hardware
