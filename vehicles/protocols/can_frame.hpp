// A classic CAN data frame, and its two forms as text: candump's, and SLCAN (Lawicel).
#pragma once

#include "protocols/fields.hpp"

namespace vfnav::protocols {

struct CanFrame {
  std::uint32_t id = 0;
  bool extended = false;  ///< a 29-bit identifier
  std::uint8_t length = 0;
  std::array<std::uint8_t, 8> data{};

  friend bool operator==(const CanFrame&, const CanFrame&) = default;
};

/// "111#0096000000000000"
Bytes<32> candump_text(const CanFrame& frame);

namespace slcan {

/// "t11180096000000000000\r"
Bytes<32> encode(const CanFrame& frame);

/// A Matcher for data frames. Answers, remote frames and commands are passed over.
std::optional<std::size_t> match(std::string_view bytes);

/// `line` is one that `match` accepted.
CanFrame decode(std::string_view line);

/// The n of the command "Sn". 800 kbit/s has none, since adapters disagree on S7.
std::optional<int> bitrate_code(int bitrate);

}  // namespace slcan
}  // namespace vfnav::protocols
