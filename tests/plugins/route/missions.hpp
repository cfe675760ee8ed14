// The vehicles and the seeds that the tests of whole missions share.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav::test {

inline constexpr double car_radius = 1.3;     // m
inline constexpr double plane_radius = 47.2;  // m

inline const std::string ideal_car = R"(
vehicle: {type: ackermann, wheelbase: 0.66, limits: {max_speed: 2, min_turn_radius: 1.3}}
field: route
law: precise
mission: {loops: 1}
)";

inline const std::string small_plane = R"(
vehicle: {type: fixed_wing, max_bank: 35 deg, limits: {min_speed: 18, max_speed: 18}, response: {roll_lag: 0.5}}
field: route
law: precise
mission: {loops: 1}
)";

/// The settings that make the ideal car respond as a typical one does.
inline std::vector<std::string> typical_response(Random& random) {
  return {
      "vehicle.response={delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}",
      "sim.noise={position: 0.01, heading: 0.002}",
      fmt::format("seed={:.0f}", random.uniform(1, 1e9))};
}

/// `--gtest_random_seed=N` gives other families of the same kinds.
inline Random family(unsigned number) { return Random(number + 100 * GTEST_FLAG_GET(random_seed)); }

/// "mission.waypoints=[...]", with `keys`, such as ", speed: 1", in each.
inline std::string waypoints_at(const std::vector<Vec2>& points, const std::string& keys = "") {
  std::string list = "mission.waypoints=[";
  for (const Vec2 point : points)
    list += fmt::format("{{x: {}, y: {}{}}},", point.x, point.y, keys);
  return list + "]";
}

}  // namespace vfnav::test
