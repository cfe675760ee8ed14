// Bends that an aircraft cannot hold in wind are named when the scenario is loaded.
#include "path_cases.hpp"

namespace vfnav::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string windy_plane = R"(
vehicle: {type: fixed_wing, max_bank: 35 deg, limits: {min_speed: 18, max_speed: 18}, response: {roll_lag: 0.5}}
field: route
law: precise
mission: {loops: 1})";

/// m: a coordinated turn at full bank, straight downwind.
double downwind_radius(double wind) {
  return std::pow(18 + wind, 2) / (9.80665 * std::tan(35 * degree));
}

std::string wind_of(Vec2 wind) {
  return fmt::format("sim.wind={{east: {}, north: {}}}", wind.x, wind.y);
}

scenario::Scenario loiter(double radius, Vec2 wind) {
  return load_table(point_table(circle_of(36, radius)),
                    {"mission.path.closed=true", "mission.loops=3", wind_of(wind),
                     "mission.tolerance={position: 5, heading: 5 deg}"},
                    windy_plane);
}

TEST(WindWarnings, ACircleIsTooTightExactlyWhenTheTurnDownwindIsWider) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Vec2 wind = random.uniform(4.5, 12) * unit_vector(random.uniform(-pi, pi));
    const double needed = downwind_radius(norm(wind));
    EXPECT_THAT(loiter(needed * random.uniform(1.03, 1.5), wind).warnings, IsEmpty()) << trial;
    const double radius = random.uniform(66, 0.97 * needed);
    const auto warnings = loiter(radius, wind).warnings;
    ASSERT_THAT(warnings, ElementsAre(HasSubstr("cannot hold the path"))) << trial;
    EXPECT_NEAR(number_after(warnings[0], "it needs "), needed, 1.5) << trial;
    const Vec2 downwind_place = Vec2{0, radius} - radius / norm(wind) * left_of(wind);
    EXPECT_NEAR(number_after(warnings[0], "near ("), downwind_place.x, 0.25 * radius) << trial;
    EXPECT_THAT(loiter(number_after(warnings[0], "widen the bend to "), wind).warnings, IsEmpty());
  }
}

TEST(WindWarnings, ACircleThatIsTooTightIsStillFlownNearly) {
  const auto scenario = loiter(80, {0, 8});
  EXPECT_THAT(scenario.warnings, ElementsAre(HasSubstr("it needs 98 m")));
  const metrics::Summary summary = drive_to_arrival(scenario).summary;
  EXPECT_NEAR(summary.metrics.path_length, 3 * 2 * pi * 80, 250);
  EXPECT_LT(summary.cross_track_max.value(), 40);
}

TEST(WindWarnings, ABendIntoTheWindIsNotTooTight) {
  Points half = circle_of(36, 70);
  half.resize(19);  // it turns through north
  const auto warnings = [&](Vec2 wind) {
    return load_table(point_table(half), {wind_of(wind)}, windy_plane).warnings;
  };
  EXPECT_THAT(warnings({0, -8}), IsEmpty());
  EXPECT_THAT(warnings({0, 8}), ElementsAre(HasSubstr("near (70, ")));
}

TEST(WindWarnings, NameACornerBetweenWaypointsThatOnlyTheWindSpoils) {
  const auto warnings = [](double spacing, Vec2 wind, const std::string& radius = "") {
    const std::string list =
        fmt::format("mission.waypoints=[{{x: 600, y: 0{1}}}, {{x: 600, y: {0}}}, {{x: 0, y: {0}}}]",
                    spacing, radius);
    return load_text(windy_plane, {list, wind_of(wind)}).warnings;
  };
  EXPECT_THAT(warnings(120, {0, 8}),
              ElementsAre(AllOf(HasSubstr("waypoint 0 (600, 0)"), HasSubstr("a radius of 98 m"),
                                HasSubstr("the 120 m leg after it"), HasSubstr("apart"))));
  EXPECT_THAT(warnings(120, {0, -8}), IsEmpty());
  EXPECT_THAT(warnings(120, {}), IsEmpty());
  EXPECT_THAT(warnings(300, {0, 8}), IsEmpty());
  EXPECT_THAT(warnings(300, {0, 8}, ", radius: 22"),
              ElementsAre(HasSubstr("where 22 m is allowed")));
  EXPECT_THAT(warnings(300, {0, 8}, ", radius: 45"), IsEmpty());
}

}  // namespace
}  // namespace vfnav::test
