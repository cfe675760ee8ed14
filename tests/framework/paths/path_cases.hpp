// What the tests of reference paths share: scenarios from points, and plain geometry to judge by.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "support/support.hpp"

namespace vfnav::test {

using Points = std::vector<Vec2>;
using Settings = std::vector<std::string>;

inline const std::string small_car = R"(
vehicle: {type: ackermann, wheelbase: 0.66, limits: {max_speed: 2, min_turn_radius: 1.3}}
field: route
law: precise
mission: {loops: 1})";
inline constexpr double small_car_path_radius = 1.3 / 0.8;  // m

inline const std::string small_mower = R"(
vehicle: {type: unicycle, track: 0.3, limits: {max_speed: 0.5}}
field: route
law: precise
rate: 20
mission: {loops: 1})";

inline std::string point_table(const Points& points) {
  std::string table = "x,y\n";
  for (const Vec2 point : points) table += fmt::format("{},{}\n", point.x, point.y);
  return table;
}

inline scenario::Scenario load_table(const std::string& table, Settings settings = {},
                                     const std::string& base = small_car) {
  const ScratchFolder folder;
  settings.insert(settings.begin(), "mission.path.file=" + folder.write("p.csv", table).string());
  return load_text(base, settings);
}

inline std::string start_at(const Pose& pose) {
  return fmt::format("start={{x: {}, y: {}, heading: {}}}", pose.position.x, pose.position.y,
                     pose.heading);
}

inline Drive drive_to_arrival(const scenario::Scenario& scenario) {
  Drive result = drive(scenario);
  EXPECT_EQ(name_of(result.summary.outcome), "arrived") << result.summary.reason;
  return result;
}

inline double distance_from_segments(Vec2 position, const Points& points) {
  double least = unlimited;
  for (std::size_t index = 1; index < points.size(); ++index) {
    const Vec2 chord = points[index] - points[index - 1];
    const Vec2 offset = position - points[index - 1];
    const double along = std::clamp(dot(offset, chord) / dot(chord, chord), 0.0, 1.0);
    least = std::min(least, norm(offset - along * chord));
  }
  return least;
}

/// Of the smoothed path.
inline double farthest_from_segments(const scenario::Scenario& scenario, const Points& points) {
  double farthest = 0;
  for (const LinePoint& point : *scenario.mission.path->points) {
    farthest = std::max(farthest, distance_from_segments(point.position, points));
  }
  return farthest;
}

/// Of the driven motion.
inline double farthest_from_segments(const Drive& drive, const Points& points) {
  double farthest = 0;
  for (const metrics::Motion& motion : drive.motions) {
    farthest = std::max(farthest, distance_from_segments(motion.pose.position, points));
  }
  return farthest;
}

inline double path_length(const scenario::Scenario& scenario) {
  return scenario.mission.path->points->back().station;
}

/// The number that follows `words` in `message`.
inline double number_after(const std::string& message, const std::string& words) {
  return std::stod(message.substr(message.find(words) + words.size()));
}

/// Back and forth along x, from the origin.
inline Points rows_of(int count, double length, double spacing) {
  Points points;
  for (int row = 0; row < count; ++row) {
    points.push_back({row % 2 == 0 ? 0 : length, row * spacing});
    points.push_back({row % 2 == 0 ? length : 0, row * spacing});
  }
  return points;
}

/// From the origin along x, turning left, without the first point again.
inline Points circle_of(int count, double radius) {
  Points points;
  for (int index = 0; index < count; ++index) {
    points.push_back(radius * (unit_vector(2 * pi * index / count - pi / 2) + Vec2{0, 1}));
  }
  return points;
}

}  // namespace vfnav::test
