#include "config/yaml.hpp"
#include "mission_texts.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav::test {
namespace {

using testing::HasSubstr;

std::string plan_circle(Vec2 centre, double radius, bool inclusion, const std::string& more = "") {
  return fmt::format(
      R"({{{}"circle": {{"center": [{}], "radius": {}}}, "inclusion": {}, "version": 1}})", more,
      degrees_of(centre, ", "), radius, inclusion);
}

std::string square_corners(Vec2 centre, double half) {
  std::string corners;
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{1, 1}, Vec2{-1, 1}}) {
    corners += fmt::format("{}[{}]", corners.empty() ? "" : ", ",
                           degrees_of(centre + half * corner, ", "));
  }
  return "[" + corners + "]";
}

std::string fenced_plan(const std::string& members) {
  return plan(item_at({40, 0}), fmt::format(R"("geoFence": {{{}}},)", members));
}

TEST(PlanFence, AppliesBesideTheStatedOneAndSurvivesInTheResolvedScenario) {
  Random random(4);
  for (int trial = 0; trial < 12; ++trial) {
    const Vec2 round = random.pose(30).position;
    const Vec2 square = random.pose(30).position;
    const bool in_round = trial % 2 == 0;
    const bool in_square = trial % 4 < 2;
    const auto loaded = load_mission(
        mission_car,
        fenced_plan(fmt::format(
            R"("version": 2, "breachReturn": [47, 8, 50], "circles": [{}], "polygons": [{{"inclusion": {}, "polygon": {}}}])",
            plan_circle(round, 40, in_round), in_square, square_corners(square, 35))),
        {"mission.geofence={keep_in: [{polygon: [[-500, -500], [500, -500], {x: 500, y: 20}, "
         "[-500, 20]]}], keep_out: [{circle: {latitude: 47, longitude: 8, radius: 10}}]}"});
    EXPECT_THAT(loaded.warnings, testing::IsEmpty());
    const auto fence = loaded.geofence();
    const auto again = load_text(config::to_yaml(describe(loaded))).geofence();
    for (int probe = 0; probe < 300; ++probe) {
      const Vec2 at = random.pose(80).position;
      const bool allowed =
          (norm(at - round) < 40) == in_round &&
          (std::max(std::abs(at.x - square.x), std::abs(at.y - square.y)) < 35) == in_square &&
          at.y < 20 && norm(at) > 10;
      ASSERT_EQ(fence->allows(at, {}), allowed);
      ASSERT_EQ(again->allows(at, {}), allowed);
    }
  }
}

TEST(PlanFence, StopsASimulationAndAnEmbeddedNavigator) {
  const auto across = load_mission(
      mission_car, fenced_plan(R"("circles": [)" + plan_circle({20, 0}, 5, false) + "]"));
  const Drive run = drive(across);
  EXPECT_EQ(run.decisions.back().outcome, Outcome::fault);
  EXPECT_NEAR(run.decisions.back().state.pose.position.x, 15, 0.2);

  const auto old_form = load_mission(
      mission_car, fenced_plan(R"("version": 1, "polygon": )" + square_corners({}, 50)));
  auto navigator = Navigator::from_text(config::to_yaml(describe(old_form)));
  EXPECT_EQ(navigator.update({.time = 0, .pose = {}}).outcome, "");
  EXPECT_EQ(navigator.update({.time = 0.02, .pose = {{0, 500}, 0}}).outcome, "fault");
}

TEST(PlanFence, WhatCannotBeEnforcedIsRefusedOnHardwareAndAWarningInSimulation) {
  for (const std::string& members : std::vector<std::string>{
           R"("circles": [)" + plan_circle({}, 90, true, R"("maxAltitude": 120, )") + "]",
           R"("circles": [)" + plan_circle({}, 0, true) + "]",
           R"("circles": [{"circle": {"center": [47, 8], "radius": 90}}])",
           R"("circles": [{"circle": {"center": [8, 47], "radius": 90}, "inclusion": true}])",
           R"("circles": [{"circle": {"radius": 90}, "inclusion": true}])",
           R"("circles": {"radius": 90})", R"("circles": 90)",
           R"("polygons": [{"inclusion": true, "polygon": [[47, 8], [47.1, 8]]}])",
           R"("polygons": [{"inclusion": true, "polygon": [[47, 8], [47.1, 8], [47, null]]}])",
           R"("polygons": [{"inclusion": false, "ellipse": [1, 2]}])",
           R"("corridors": [{"width": 5}])", R"("ceiling": 120)"}) {
    const std::string text = fenced_plan(members);
    EXPECT_THAT(load_mission(mission_car, text).warnings,
                has_warning("on hardware, vfnav cannot enforce"))
        << members;
    EXPECT_THAT(mission_error(mission_car, text, {"mode=hardware"}),
                HasSubstr("vfnav cannot enforce"))
        << members;
  }
}

TEST(MissionGeofence, MistakesAreRefused) {
  const auto error = [](const std::string& fence) {
    return input_error([&] { load_text(paper_scenario, {"mission.geofence=" + fence}); });
  };
  EXPECT_THAT(error("{keep_in: []}"), HasSubstr("keep_in must list zones"));
  EXPECT_THAT(error("{radius: 5}"), HasSubstr("unknown key 'radius'"));
  EXPECT_THAT(error("{keep_out: [{polygon: [[0, 0], [1, 1]]}]}"), HasSubstr("three corners"));
  EXPECT_THAT(error("{keep_in: [{circle: {latitude: 1, longitude: 2, radius: 3}}]}"),
              HasSubstr("add 'origin:"));
}

TEST(FenceFile, IsNamedForWhatItIs) {
  for (int command = 5000; command <= 5004; ++command) {
    const std::string row = fmt::format("0 {} 3 0 0 0 47 8 0", command);
    for (const std::string& text : {wpl({row, row, row}), "QGC WPL 110\n0 0 " + row + " 1\n"}) {
      EXPECT_THAT(mission_error(mission_car, text),
                  testing::ContainsRegex("is a fence.*mission.geofence"));
    }
  }
  EXPECT_THAT(mission_error(mission_car, "47 8\n47.1 8\n47 8.1\n46.9 8\n47.1 8\n"),
              HasSubstr("m:1: this is a fence"));
  EXPECT_THAT(mission_error(mission_car, wpl({"3 5100 0 0 0 0 47 8 50"})),
              HasSubstr("m:3: these are rally points"));
}

}  // namespace
}  // namespace vfnav::test
