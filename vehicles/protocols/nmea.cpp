#include "protocols/nmea.hpp"

#include <fmt/core.h>

namespace vfnav::protocols::nmea {
namespace {

using Fields = std::array<std::string_view, 13>;

constexpr double nautical_mile = 1852;         // m: one minute of latitude
constexpr double knot = nautical_mile / 3600;  // m/s

// Each protocol's code for each Quality, in its order.
constexpr std::string_view gga_codes = "01254";
constexpr std::string_view rmc_modes = "NADFR";

std::uint32_t checksum(std::string_view text) {
  std::uint32_t sum = 0;
  for (const char byte : text) sum ^= static_cast<std::uint8_t>(byte);
  return sum;
}

/// Dead reckoning, a manual position and a simulated one all count as none.
Quality quality_from(std::string_view code, std::string_view codes) {
  if (code == "3" || code == "P") return Quality::single;  // the precise positioning service
  if (code == "9") return Quality::differential;           // SBAS, in NovAtel's GGA
  const std::size_t rank = code.size() == 1 ? codes.find(code) : std::string_view::npos;
  return rank == std::string_view::npos ? Quality::none : static_cast<Quality>(rank);
}

std::optional<double> within(std::string_view text, double high) {
  const std::optional<double> value = number_field(text);
  return value && *value >= 0 && *value <= high ? value : std::nullopt;
}

/// From dddmm.mmm and a letter of `sides`, the positive one first.
std::optional<double> coordinate(std::string_view text, std::string_view side,
                                 std::string_view sides, double limit) {
  const std::optional<double> packed = within(text, 100 * limit);
  if (!packed || side.size() != 1 || sides.find(side) == std::string_view::npos) return {};
  const double degrees = std::floor(*packed / 100);
  const double minutes = *packed - 100 * degrees;
  if (minutes > 60) return std::nullopt;
  return (degrees + minutes / 60) * (side[0] == sides[0] ? 1 : -1);
}

int decimals_of(std::string_view number) {
  const std::size_t point = number.find('.');
  return point == std::string_view::npos ? 0 : static_cast<int>(number.size() - point - 1);
}

/// The latitude stands at `first`, and the time at 1.
Position position_from(const Fields& fields, std::size_t first, std::string_view code,
                       std::string_view codes) {
  const auto clock = within(fields[1], 240'000);
  const auto latitude = coordinate(fields[first], fields[first + 1], "NS", 90);
  const auto longitude = coordinate(fields[first + 2], fields[first + 3], "EW", 180);
  if (!clock || !latitude || !longitude) return {};
  const double hours = std::floor(*clock / 10'000);
  const double minutes = std::floor(*clock / 100) - 100 * hours;
  const double seconds = std::fmod(*clock, 100);
  if (minutes >= 60 || seconds >= 61) return {};  // 60 is a leap second
  Position position{quality_from(code, codes), 3600 * hours + 60 * minutes + seconds, *latitude,
                    *longitude, decimals_of(fields[first])};
  position.code.append(code);
  return position;
}

Rmc rmc_from(const Fields& fields) {
  // Before version 2.3 there was no mode.
  const std::string_view mode = fields[12].empty() ? "A" : fields[12];
  Rmc rmc{position_from(fields, 3, fields[2] == "A" ? mode : "N", rmc_modes)};
  if (const auto knots = within(fields[7], 2000)) rmc.speed = *knots * knot;
  rmc.course = within(fields[8], 360);
  return rmc;
}

std::string sentence(const std::string& text) {
  return fmt::format("${}*{:02X}\r\n", text, checksum(text));
}

std::string clock_text(double time) {
  const auto milliseconds = std::lround(time * 1000) % 86'400'000;
  return fmt::format("{:02}{:02}{:02}.{:03}", milliseconds / 3'600'000, milliseconds / 60'000 % 60,
                     milliseconds / 1000 % 60, milliseconds % 1000);
}

std::string coordinate_text(double degrees, int digits, int decimals, std::string_view sides) {
  const std::int64_t per_minute = std::llround(std::pow(10, decimals));
  const std::int64_t steps = std::llround(std::abs(degrees) * 60 * static_cast<double>(per_minute));
  return fmt::format("{:0{}}{:02}.{:0{}},{}", steps / (60 * per_minute), digits,
                     steps / per_minute % 60, steps % per_minute, decimals,
                     sides[degrees < 0 ? 1 : 0]);
}

std::string_view code_text(const Position& position, std::string_view codes) {
  const std::string_view written = position.code.view();
  return written.empty() ? codes.substr(static_cast<std::size_t>(position.quality), 1) : written;
}

std::string place_text(const Position& position) {
  if (position.quality == Quality::none) return ",,,";
  const int decimals = std::clamp(position.decimals, 1, 10);
  return coordinate_text(position.latitude, 2, decimals, "NS") + ',' +
         coordinate_text(position.longitude, 3, decimals, "EW");
}

std::string optional_text(std::optional<double> value, double unit = 1) {
  return value ? fmt::format("{:.4f}", *value / unit) : "";
}

}  // namespace

double resolution(int decimals) { return nautical_mile * std::pow(10, -decimals); }

std::string_view meaning_of_unusable(std::string_view code) {
  if (code.empty() || code == "0" || code == "N") return {};
  if (code == "6" || code == "E") return "dead reckoning";
  if (code == "7" || code == "M") return "a position entered by hand";
  if (code == "8" || code == "S") return "a simulated position";
  return "unknown";
}

std::optional<std::size_t> match(std::string_view bytes) {
  constexpr std::size_t longest = 200;  // RTK receivers exceed the standard's 82
  return bytes[0] == '$' ? match_starred(bytes, longest, 2, checksum) : 0;
}

Sentence decode(std::string_view text) {
  const Fields fields = split_fields<13>(text.substr(1, text.size() - 4));
  // A maker's own sentences start with P: Garmin's PGRMC is no RMC.
  if (fields[0].size() != 5 || fields[0].starts_with('P')) return {};
  const std::string_view type = fields[0].substr(2);
  if (type == "GGA") return Gga{position_from(fields, 2, fields[6], gga_codes)};
  if (type == "RMC") return rmc_from(fields);
  if (type == "HDT") return Hdt{within(fields[1], 360)};
  if (type == "THS") return Ths{{fields[2] == "A" ? within(fields[1], 360) : std::nullopt}};
  return {};
}

std::string encode(const Gga& gga) {
  return sentence(fmt::format("GNGGA,{},{},{},20,0.7,50.000,M,0.000,M,1.0,0000",
                              clock_text(gga.time), place_text(gga), code_text(gga, gga_codes)));
}

std::string encode(const Rmc& rmc) {
  return sentence(fmt::format("GNRMC,{},{},{},{},{},010125,,,{}", clock_text(rmc.time),
                              rmc.quality == Quality::none ? 'V' : 'A', place_text(rmc),
                              optional_text(rmc.speed, knot), optional_text(rmc.course),
                              code_text(rmc, rmc_modes)));
}

std::string encode(const Hdt& hdt) {
  return sentence(fmt::format("GNHDT,{},T", optional_text(hdt.heading)));
}

}  // namespace vfnav::protocols::nmea
