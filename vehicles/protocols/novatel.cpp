#include "protocols/novatel.hpp"

#include <fmt/format.h>

#include <bit>
#include <span>

namespace vfnav::protocols::novatel {
namespace {

struct Code {
  std::uint32_t number;
  std::string_view name;
  Quality quality = Quality::none;
};

constexpr auto statuses = std::to_array<Code>({{0, "INS_INACTIVE"},
                                               {ins_aligning, "INS_ALIGNING"},
                                               {2, "INS_HIGH_VARIANCE"},
                                               {ins_solution_good, "INS_SOLUTION_GOOD"},
                                               {6, "INS_SOLUTION_FREE"},
                                               {ins_alignment_complete, "INS_ALIGNMENT_COMPLETE"},
                                               {8, "DETERMINING_ORIENTATION"},
                                               {9, "WAITING_INITIALPOS"},
                                               {10, "WAITING_AZIMUTH"},
                                               {11, "INITIALIZING_BIASES"},
                                               {12, "MOTION_DETECT"}});

constexpr auto position_types =
    std::to_array<Code>({{0, "NONE"},
                         {52, "INS_SBAS", Quality::differential},
                         {53, "INS_PSRSP", Quality::single},
                         {54, "INS_PSRDIFF", Quality::differential},
                         {55, "INS_RTKFLOAT", Quality::rtk_float},
                         {ins_rtk_fixed, "INS_RTKFIXED", Quality::rtk_fixed},
                         {73, "INS_PPP_CONVERGING", Quality::differential},
                         {74, "INS_PPP", Quality::rtk_float},
                         // Good to some decimetres. Editions of the manual swap these two numbers.
                         {79, "INS_PPP_BASIC_CONVERGING", Quality::differential},
                         {ins_ppp_basic, "INS_PPP_BASIC", Quality::differential}});

template <class Key>
Code look_up(std::span<const Code> codes, Key Code::*member, Key key) {
  const auto found = std::ranges::find(codes, key, member);
  return found == codes.end() ? Code{unknown_code, "UNKNOWN"} : *found;
}

constexpr std::int64_t week = 604'800;  // s

// The binary log: sync, header length and message id, then offsets from the frame's start.
constexpr std::string_view binary_start = "\xAA\x44\x12\x1C\xB9\x05";
constexpr std::size_t body_size_at = 8;
constexpr std::size_t week_at = 14;
constexpr std::size_t milliseconds_at = 16;
constexpr std::size_t body_at = 28;
constexpr std::size_t crc_at = body_at + 126;

struct Number {
  double Inspvax::*member;
  std::size_t field;   ///< in the text's body
  std::size_t offset;  ///< in the binary body
};

constexpr auto doubles = std::to_array<Number>({{&Inspvax::latitude, 2, 8},
                                                {&Inspvax::longitude, 3, 16},
                                                {&Inspvax::north_speed, 6, 36},
                                                {&Inspvax::east_speed, 7, 44},
                                                {&Inspvax::azimuth, 11, 76}});

constexpr auto floats = std::to_array<Number>({{&Inspvax::north_deviation, 12, 84},
                                               {&Inspvax::east_deviation, 13, 88},
                                               {&Inspvax::azimuth_deviation, 20, 116}});

Bytes<32> text_of(std::span<const Code> codes, std::uint32_t number) {
  const Code code = look_up(codes, &Code::number, number);
  Bytes<32> text;
  text.append(code.number == unknown_code ? fmt::format_int(number).c_str() : code.name);
  return text;
}

/// zlib's polynomial, but starting from 0 and with no final inversion.
std::uint32_t crc32(std::string_view bytes) {
  static constexpr auto table = [] {
    std::array<std::uint32_t, 256> entries{};
    for (std::uint32_t index = 0; index < entries.size(); ++index) {
      std::uint32_t entry = index;
      for (int bit = 0; bit < 8; ++bit) entry = entry >> 1U ^ (entry & 1U) * 0xEDB8'8320U;
      entries[index] = entry;
    }
    return entries;
  }();
  std::uint32_t crc = 0;
  for (const char byte : bytes)
    crc = crc >> 8U ^ table[(crc ^ static_cast<std::uint8_t>(byte)) & 0xFFU];
  return crc;
}

Inspvax from_binary(std::string_view frame) {
  const auto word = [&](std::size_t offset) {
    return static_cast<std::uint32_t>(little_endian(frame, offset, 4));
  };
  Inspvax log{.time = static_cast<double>(little_endian(frame, week_at, 2) * week) +
                      word(milliseconds_at) / 1000.0,
              .status = word(body_at),
              .position_type = word(body_at + 4),
              .status_text = text_of(statuses, word(body_at)),
              .position_type_text = text_of(position_types, word(body_at + 4))};
  for (const Number& number : floats) {
    log.*number.member = std::bit_cast<float>(word(body_at + number.offset));
  }
  for (const Number& number : doubles) {
    log.*number.member = std::bit_cast<double>(little_endian(frame, body_at + number.offset, 8));
  }
  return log;
}

/// A field that is not a number becomes NaN.
Inspvax from_text(std::string_view frame) {
  const auto value = [](std::string_view field) { return number_field(field).value_or(NAN); };
  const auto header = split_fields<7>(frame);
  const auto body = split_fields<21>(frame.substr(frame.find(';') + 1));
  Inspvax log{.time = value(header[5]) * week + value(header[6]),
              .status = look_up(statuses, &Code::name, body[0]).number,
              .position_type = look_up(position_types, &Code::name, body[1]).number};
  log.status_text.append(body[0]);
  log.position_type_text.append(body[1]);
  for (const Number& number : floats) log.*number.member = value(body[number.field]);
  for (const Number& number : doubles) log.*number.member = value(body[number.field]);
  return log;
}

}  // namespace

std::optional<std::size_t> match(std::string_view bytes) {
  if (bytes[0] == '#') return match_starred(bytes, 500, 8, crc32);
  if (!binary_start.starts_with(bytes.substr(0, binary_start.size()))) return 0;
  if (bytes.size() < crc_at + 4) return std::nullopt;
  return little_endian(bytes, crc_at, 4) == crc32(bytes.substr(0, crc_at)) ? crc_at + 4 : 0;
}

std::optional<Inspvax> decode(std::string_view frame) {
  if (frame[0] == '#' && !frame.starts_with("#INSPVAXA,")) return std::nullopt;
  const Inspvax log = frame[0] == '#' ? from_text(frame) : from_binary(frame);
  const bool possible =
      std::abs(log.latitude) <= 90 && std::abs(log.longitude) <= 180 &&
      std::abs(log.azimuth) <= 360 && std::hypot(log.north_speed, log.east_speed) < 1e4 &&
      log.azimuth_deviation >= 0 &&
      std::isfinite(log.time + log.azimuth_deviation + log.north_deviation + log.east_deviation);
  return possible ? std::optional(log) : std::nullopt;
}

std::string encode_text(const Inspvax& log) {
  const std::string text = fmt::format(
      "INSPVAXA,COM1,0,50.0,FINESTEERING,{:.0f},{:.3f},00000000,0000,1;{},{},{:.11f},{:.11f},"
      "50.0000,0.0000,{:.4f},{:.4f},0.0000,0.000000000,0.000000000,{:.9f},{:.4f},{:.4f},0.0200,"
      "0.0050,0.0050,0.0050,0.0200,0.0200,{:.4f},00000000,0",
      std::floor(log.time / week), std::fmod(log.time, week), status_name(log.status),
      text_of(position_types, log.position_type).view(), log.latitude, log.longitude,
      log.north_speed, log.east_speed, log.azimuth, log.north_deviation, log.east_deviation,
      log.azimuth_deviation);
  return fmt::format("#{}*{:08x}\r\n", text, crc32(text));
}

std::string encode_binary(const Inspvax& log) {
  std::string frame(binary_start);
  frame.resize(crc_at + 4);
  const auto put = [&](std::size_t offset, std::size_t count, std::uint64_t value) {
    for (; count-- > 0; value >>= 8U) frame[offset++] = static_cast<char>(value & 0xFFU);
  };
  const std::int64_t milliseconds = std::llround(log.time * 1000);
  put(body_size_at, 2, crc_at - body_at);
  put(week_at, 2, milliseconds / (week * 1000));
  put(milliseconds_at, 4, milliseconds % (week * 1000));
  put(body_at, 4, log.status);
  put(body_at + 4, 4, log.position_type);
  for (const Number& number : doubles) {
    put(body_at + number.offset, 8, std::bit_cast<std::uint64_t>(log.*number.member));
  }
  for (const Number& number : floats) {
    put(body_at + number.offset, 4,
        std::bit_cast<std::uint32_t>(static_cast<float>(log.*number.member)));
  }
  put(crc_at, 4, crc32(std::string_view(frame).substr(0, crc_at)));
  return frame;
}

std::string_view status_name(std::uint32_t status) {
  return look_up(statuses, &Code::number, status).name;
}

Quality quality_of(std::uint32_t position_type) {
  return look_up(position_types, &Code::number, position_type).quality;
}

}  // namespace vfnav::protocols::novatel
