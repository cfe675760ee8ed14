// Text of a bounded length. It is built and copied without allocating, so it can cross threads, and
// a fault can be put into words when the heap is full or locked.
#pragma once

#include <fmt/core.h>

#include <array>
#include <string_view>

#include "vfnav/device.hpp"

namespace vfnav::hardware {

/// Longer text is cut off, between two UTF-8 characters.
template <std::size_t Capacity>
class FixedText {
 public:
  FixedText() = default;
  explicit FixedText(std::string_view text) {
    text.copy(letters_.data(), letters_.size());
    cut_to(text.size());
  }

  template <class... Values>
  static FixedText format(fmt::format_string<Values...> pattern, Values&&... values) {
    FixedText text;
    text.cut_to(fmt::format_to_n(text.letters_.data(), text.letters_.size(), pattern,
                                 std::forward<Values>(values)...)
                    .size);
    return text;
  }

  bool empty() const { return size_ == 0; }
  std::string_view view() const { return {letters_.data(), size_}; }

 private:
  void cut_to(std::size_t wanted) {
    size_ = std::min(wanted, Capacity);
    while (size_ > 0 && (letters_[size_] & 0xC0) == 0x80) --size_;
  }

  std::array<char, Capacity + 1> letters_{};  ///< one more, to see if the cut splits a character
  std::size_t size_ = 0;
};

/// A device's own words.
using Label = FixedText<max_traffic_line>;

/// Why a run must not start or go on, as a clause for the user. Empty if there is no reason.
using Reason = FixedText<1000>;

/// The message of the exception that is being handled. It is never empty.
inline Reason current_reason() {
  try {
    throw;
  } catch (const std::exception& error) {
    if (*error.what() != '\0') return Reason(error.what());
  } catch (...) {
  }
  return Reason("an exception with no message");
}

}  // namespace vfnav::hardware
