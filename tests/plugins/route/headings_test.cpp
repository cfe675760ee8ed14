#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

testing::AssertionResult has_headings(const std::string& waypoints, const std::string& loops,
                                      const std::vector<double>& degrees) {
  const scenario::Scenario scenario = test::load_text(
      test::paper_scenario, {"start={x: 0, y: 0, heading: 10 deg}",
                             "mission.waypoints=" + waypoints, "mission.loops=" + loops});
  for (std::size_t index = 0; index < degrees.size(); ++index) {
    const double found = scenario.mission.waypoints.at(index).pose.heading;
    if (std::abs(wrap_angle(found - degrees[index] * degree)) > 1e-12) {
      return testing::AssertionFailure() << "waypoint " << index << " has " << found / degree;
    }
  }
  return testing::AssertionSuccess();
}

TEST(Headings, BisectCornersAndKeepStatedOnes) {
  EXPECT_TRUE(has_headings("[{x: 9, y: 0}, {x: 9, y: 50, heading: 7 deg}, {x: 0, y: 50}]", "1",
                           {45, 7, 180}));
}

TEST(Headings, GoRoundWhenTheMissionLoops) {
  EXPECT_TRUE(has_headings("[{x: 5, y: 5}, {x: 9, y: 5}, {x: 9, y: 9}, {x: 5, y: 9}]", "2",
                           {-45, 45, 135, -135}));
}

TEST(Headings, SurviveRepeatsAndReversals) {
  EXPECT_TRUE(has_headings("[{x: 9, y: 0}, {x: 9, y: 0}, {x: 9, y: 9}]", "1", {45, 45, 90}));
  EXPECT_TRUE(has_headings("[{x: 9, y: 0}, {x: 0, y: 0}]", "1", {90, 180}));
  EXPECT_TRUE(has_headings("[{x: 0, y: 0}]", "1", {10}));
  EXPECT_TRUE(has_headings("[{x: 0, y: -4}]", "3", {-90}));
}

TEST(Headings, StayUnstatedInTheResolvedScenario) {
  const auto scenario = test::load_text(
      test::paper_scenario, {"mission.waypoints=[{x: 9, y: 0}, {x: 9, y: 9, heading: 1}]"});
  const config::Node resolved = describe(scenario);
  EXPECT_EQ(resolved.find("mission.waypoints.0.heading"), nullptr);
  EXPECT_EQ(resolved.find("mission.waypoints.1.heading")->text, "1");
}

}  // namespace
}  // namespace vfnav
