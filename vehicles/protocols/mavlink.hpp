// MAVLink frames: version 2 is written, versions 1 and 2 are read. Nothing here allocates.
#pragma once

#include "protocols/fields.hpp"
#include "protocols/mavlink_messages.hpp"

namespace vfnav::protocols::mavlink {

struct Packet {
  Party sender{};
  std::uint8_t sequence = 0;
  Message message{};
};

using Frame = Bytes<64>;

Frame encode(const Packet& packet);

/// A Matcher for the kinds of `Message`; no other's checksum can be tested. A signature is passed
/// over unchecked.
std::optional<std::size_t> match(std::string_view bytes);

/// `frame` is one that `match` accepted.
Packet decode(std::string_view frame);

ParameterName parameter_name(std::string_view text);
std::string_view text_of(const ParameterName& name);

}  // namespace vfnav::protocols::mavlink
