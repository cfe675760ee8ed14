// The VESC motor controller's serial protocol, for firmware 3 and later.
#pragma once

#include "protocols/fields.hpp"

namespace vfnav::protocols::vesc {

enum class Id : std::uint8_t {
  firmware_version = 0,
  get_values = 4,
  set_current = 6,        ///< mA
  set_current_brake = 7,  ///< mA
  set_rpm = 8,            ///< electrical rpm
  set_servo = 12,         ///< thousandths of its travel
  alive = 30,
};

using Packet = Bytes<96>;

struct Request {
  Id id = Id::alive;
  std::int32_t argument = 0;  ///< for those that set something

  friend bool operator==(const Request&, const Request&) = default;
};

struct Version {
  int major_number = 0;
  int minor_number = 0;
};

struct Values {
  std::int32_t erpm = 0;
  double voltage = 0;  ///< V
  int fault = 0;
  bool timed_out = false;  ///< older firmware reports neither this nor the next
  bool kill_switch = false;
};

Packet encode(const Request& request);
Packet encode(const Version& version);
Packet encode(const Values& values);

/// A Matcher for the packets of `Id`. None of them needs the long form, so that noise cannot hold
/// the search up for long.
std::optional<std::size_t> match(std::string_view bytes);

// Each takes a packet that `match` accepted, and gives nothing if it is of another kind.
std::optional<Request> decode_request(std::string_view packet);
std::optional<Version> decode_version(std::string_view packet);
std::optional<Values> decode_values(std::string_view packet);

/// Empty for a code that has no name here.
std::string_view fault_name(int fault);

}  // namespace vfnav::protocols::vesc
