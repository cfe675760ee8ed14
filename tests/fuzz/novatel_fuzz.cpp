#include "fuzz.hpp"
#include "protocols/novatel.hpp"

namespace novatel = vfnav::protocols::novatel;

static void check_log(std::string_view frame) {
  const auto log = novatel::decode(frame);
  if (!log) return;
  require(std::isfinite(log->time + log->azimuth + log->east_speed + log->azimuth_deviation));
  require(std::abs(log->latitude) <= 90 && std::abs(log->longitude) <= 180);
  require(log->azimuth_deviation >= 0 && !novatel::status_name(log->status).empty());
}

void fuzz(std::string_view input) {
  static const std::string binary = novatel::encode_binary({.latitude = 28});
  for (const std::string& frame : frames_in(novatel::match, input)) check_log(frame);
  // So that no CRC stands in the way.
  if (input.starts_with('#') || input.size() >= binary.size()) check_log(input);
  require_recovery(novatel::match, input, binary);
}
