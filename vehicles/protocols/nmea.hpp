// NMEA 0183: GGA, RMC, HDT and THS, from any talker. Angles are in degrees, as on the wire.
#pragma once

#include <string>
#include <variant>

#include "protocols/fields.hpp"
#include "protocols/gnss.hpp"

namespace vfnav::protocols::nmea {

/// With quality `none` the numbers mean nothing.
struct Position {
  Quality quality = Quality::none;
  double time = 0;  ///< s since midnight, UTC
  double latitude = 0;
  double longitude = 0;
  int decimals = 8;  ///< of the minutes of latitude and longitude
  Bytes<8> code{};   ///< GGA's quality or RMC's mode, as written; `encode` prefers it to `quality`
};

/// m from north to south: the step of a position with so many decimals.
double resolution(int decimals);

/// What a code that gives no usable position stands for. Empty for one that means "no fix".
std::string_view meaning_of_unusable(std::string_view code);

struct Gga : Position {};

struct Rmc : Position {
  std::optional<double> speed{};   ///< m/s, over the ground
  std::optional<double> course{};  ///< clockwise from true north; not the heading
};

/// Clockwise from true north; unset if the receiver has not measured one.
struct Hdt {
  std::optional<double> heading{};
};

struct Ths : Hdt {};

using Sentence = std::variant<std::monostate, Gga, Rmc, Hdt, Ths>;

/// A Matcher for sentences with a sound checksum.
std::optional<std::size_t> match(std::string_view bytes);

/// `text` is a sentence that `match` accepted. One of another type gives std::monostate.
Sentence decode(std::string_view text);

// Each with its line end.
std::string encode(const Gga& gga);
std::string encode(const Rmc& rmc);
std::string encode(const Hdt& hdt);

}  // namespace vfnav::protocols::nmea
