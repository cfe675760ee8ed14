#include <gmock/gmock.h>

#include "config/yaml.hpp"
#include "support/support.hpp"

namespace vfnav::scenario {
namespace {

using testing::HasSubstr;

Scenario with_waypoints(const std::string& waypoints, std::vector<std::string> more = {}) {
  more.push_back("mission.waypoints=" + waypoints);
  return test::load_text(test::paper_scenario, more);
}

std::string waypoint_error(const std::string& waypoints,
                           const std::vector<std::string>& more = {}) {
  return test::input_error([&] { with_waypoints(waypoints, more); });
}

const std::string at_45_north = "origin={latitude: 45, longitude: 10}";

TEST(GeographicWaypoints, AreMetresEastAndNorthOfTheOrigin) {
  // On WGS 84 at 45°, a degree is 111131.8 m of meridian and 78846.8 m of parallel.
  const auto waypoints = with_waypoints(
                             "[{latitude: 45.001, longitude: 10, heading: 0},"
                             " {latitude: 45, longitude: 9.999, heading: 0}]",
                             {at_45_north})
                             .mission.waypoints;
  EXPECT_LT(norm(waypoints[0].pose.position - Vec2{0, 111.1318}), 1e-3);
  EXPECT_LT(norm(waypoints[1].pose.position - Vec2{-78.8468, 0}), 1e-3);
}

TEST(GeographicWaypoints, TheFirstIsTheOriginIfThereIsNone) {
  const Scenario loaded = with_waypoints("[{latitude: 45, longitude: 10, heading: 0}]");
  EXPECT_EQ(loaded.origin->longitude, 10);
  EXPECT_LT(norm(loaded.mission.waypoints[0].pose.position), 1e-9);
}

TEST(GeographicWaypoints, MistakesAreRefused) {
  EXPECT_THAT(waypoint_error("[{latitude: 10, longitude: 45, heading: 0}]", {at_45_north}),
              HasSubstr("check the order and the signs"));
  // On the plane, the far side of the Earth lands beside the origin.
  EXPECT_THAT(waypoint_error("[{latitude: -45, longitude: -170, heading: 0}]", {at_45_north}),
              HasSubstr("km from the origin"));
  EXPECT_THAT(waypoint_error("[{latitude: 45, heading: 0}]"), HasSubstr("has no longitude"));
  EXPECT_THAT(waypoint_error("[{latitude: 45, longitude: 10, x: 1, heading: 0}]"),
              HasSubstr("x and y, or latitude and longitude"));
  EXPECT_THAT(waypoint_error("[{latitude: 45, longitude: 10, heading: 0}, {x: 1, y: 2}]"),
              HasSubstr("add 'origin:"));
}

TEST(WaypointsFromAFile, AreCheckedAtTheirOwnLines) {
  const test::ScratchFolder folder;
  const std::string file = folder.write("w.csv", "x,y,heading,speed\n1,2,0,0\n3,4,0,7\n");
  EXPECT_THAT(waypoint_error("{file: " + file + "}"), HasSubstr("w.csv:3: speed 7 is outside"));
}

TEST(WaypointsFromAFile, ATablesOwnLimitAndRadiusHold) {
  const test::ScratchFolder folder;
  const std::string file = folder.write(
      "w.csv", "x,y,Max_Speed (m/s),radius,pause (s)\n10,0,0.2,,0\n20,0,0.9,2,\n30,0,,,\n");
  const auto points = with_waypoints("{file: " + file + ", speed: 0.5}").mission.waypoints;
  EXPECT_EQ(points[0].speed, 0.2);
  EXPECT_EQ(points[1].speed, 0.5);
  EXPECT_EQ(points[1].max_speed, 0.9);
  EXPECT_EQ(points[1].radius, 2);
  EXPECT_FALSE(points[0].radius);
}

TEST(WaypointsFromAFile, TheResolvedScenarioNeedsNoFile) {
  std::string resolved;
  std::vector<Waypoint> read;
  {
    const test::ScratchFolder folder;
    const std::string file =
        folder.write("w.csv", "lat,lon,yaw,pause\n45,10,0,\n45.0001,10,1,2\n45.0002,10.0001,2,\n");
    const Scenario loaded = with_waypoints("{file: " + file + ", speed: 0.5}");
    read = loaded.mission.waypoints;
    resolved = config::to_yaml(describe(loaded));
  }
  const Scenario again = test::load_text(resolved);
  EXPECT_EQ(again.origin->latitude, 45);
  ASSERT_EQ(again.mission.waypoints.size(), 3);
  for (std::size_t index = 0; index < 3; ++index) {
    EXPECT_EQ(again.mission.waypoints[index].pose.position, read[index].pose.position);
    EXPECT_EQ(again.mission.waypoints[index].speed, index == 0 ? 0.5 : 0);
  }
}

}  // namespace
}  // namespace vfnav::scenario
