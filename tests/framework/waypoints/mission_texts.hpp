// Ground stations' files, written for a test, and the scenarios that load them.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav::test {

/// Home is at 47° 8°, 400 m above the sea. Each row is "frame command" and seven parameters.
inline std::string wpl(const std::vector<std::string>& rows) {
  std::string text = "QGC WPL 110\n0 1 0 16 0 0 0 0 47 8 400 1\n";
  for (int index = 0; const std::string& row : rows)
    text += fmt::format("{} 0 {} 1\n", ++index, row);
  return text;
}

/// With the same home. `more` and `in_mission` are JSON members, each with its comma.
inline std::string plan(const std::string& items, const std::string& more = "",
                        const std::string& in_mission = "") {
  return fmt::format(R"({{"fileType": "Plan", "version": 1,{}
"mission": {{{}"plannedHomePosition": [47, 8, 400], "items": [
{}]}}}})",
                     more, in_mission, items);
}

/// "latitude longitude" of a position east and north of home.
inline std::string degrees_of(Vec2 position, std::string_view separator = " ") {
  const geo::LatLon place = geo::LocalFrame({47, 8}).to_global(position);
  return fmt::format("{}{}{}", place.latitude, separator, place.longitude);
}

inline std::string row_at(Vec2 position, double height = 50,
                          std::string_view command = "16 0 0 0 0") {
  return fmt::format("3 {} {} {}", command, degrees_of(position), height);
}

inline std::string item_at(Vec2 position, int number = 1) {
  return fmt::format(R"({{"type": "SimpleItem", "command": 16, "frame": 3, "doJumpId": {},)"
                     R"( "params": [0, 0, 0, null, {}, 50]}})",
                     number, degrees_of(position, ", "));
}

/// Its turning radius is 54.6 m at 15 m/s, since its yaw rate is that of the bank at 25 m/s.
inline const std::string mission_aircraft =
    "vehicle: {type: fixed_wing, max_bank: 35 deg, limits: {min_speed: 15, max_speed: 25}}\n"
    "field: route\nlaw: precise\n";
inline const std::string mission_car =
    "vehicle: {type: ackermann, limits: {max_speed: 5, min_turn_radius: 2}}\n"
    "field: route\nlaw: precise\n";

inline scenario::Scenario load_mission(const std::string& vehicle, const std::string& text,
                                       const std::vector<std::string>& assignments = {}) {
  const ScratchFolder folder;
  const std::string file = folder.write("m", text);
  return load_text(vehicle + "mission: {waypoints: {file: " + file + "}}", assignments);
}

inline std::string mission_error(const std::string& vehicle, const std::string& text,
                                 const std::vector<std::string>& assignments = {}) {
  return input_error([&] { load_mission(vehicle, text, assignments); });
}

inline auto has_warning(const std::string& part) {
  return testing::Contains(testing::HasSubstr(part));
}

}  // namespace vfnav::test
