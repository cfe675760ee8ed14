// A copy for the tick's hot path.
#pragma once

namespace vfnav::control {

/// The compiler copies a struct 16 bytes at a time. If its numbers were just written one by one,
/// that stalls the processor for as long as twenty multiplications take.
template <class ThreeNumbers>
void copy_members(const ThreeNumbers& from, ThreeNumbers& to) {
  const auto& [first, second, third] = from;
  to = {first, second, third};
}

}  // namespace vfnav::control
