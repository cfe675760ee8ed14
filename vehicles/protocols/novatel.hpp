// The INSPVAX log of NovAtel and Bynav inertial navigation systems, as text and as binary.
#pragma once

#include <string>

#include "protocols/fields.hpp"
#include "protocols/gnss.hpp"

namespace vfnav::protocols::novatel {

// Codes of the inertial solution's status, and of the position's type.
inline constexpr std::uint32_t ins_aligning = 1;
inline constexpr std::uint32_t ins_solution_good = 3;
inline constexpr std::uint32_t ins_alignment_complete = 7;
inline constexpr std::uint32_t ins_rtk_fixed = 56;
inline constexpr std::uint32_t ins_ppp_basic = 80;
inline constexpr std::uint32_t unknown_code = UINT32_MAX;

/// Every number is finite. Angles are in degrees, as on the wire.
struct Inspvax {
  double time = 0;  ///< s since GPS week 0
  std::uint32_t status = 0;
  std::uint32_t position_type = 0;
  double latitude = 0;
  double longitude = 0;
  double north_speed = 0;  ///< m/s
  double east_speed = 0;   ///< m/s
  double azimuth = 0;      ///< clockwise from true north
  double azimuth_deviation = 0;
  double north_deviation = 0;  ///< m
  double east_deviation = 0;   ///< m
  // From `decode`: each code's name, or what the log has in its place if the code is unknown.
  Bytes<32> status_text{};
  Bytes<32> position_type_text{};
};

/// A Matcher for any text log, and for binary INSPVAX, with a sound CRC.
std::optional<std::size_t> match(std::string_view bytes);

/// `frame` is one that `match` accepted. Nothing for another log, or for impossible numbers.
std::optional<Inspvax> decode(std::string_view frame);

std::string encode_text(const Inspvax& log);
std::string encode_binary(const Inspvax& log);

/// "INS_ALIGNING"
std::string_view status_name(std::uint32_t status);
Quality quality_of(std::uint32_t position_type);

}  // namespace vfnav::protocols::novatel
