// `vehicle.footprint` from the file to the checks before moving, the collision check and the guard.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "../control/scripted_field.hpp"
#include "body_families.hpp"
#include "config/yaml.hpp"
#include "control/planning/reachability.hpp"
#include "map/swept_clearance.hpp"

namespace vfnav {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

const std::string long_robot = R"(
vehicle:
  type: unicycle
  turn_in_place: true
  footprint: {front: 1.2, rear: 0.3, width: 0.6}
  limits: {max_speed: 1, max_reverse_speed: 0.8, max_yaw_rate: 1.5, min_turn_radius: 0.5}
field: route
law: precise
timeout: 60
mission: {waypoints: [{x: 10, y: 0, heading: 0}]}
)";

const std::string slow_drive = "vehicle.response={delay: 0.1, speed_lag: 0.3, max_acceleration: 1}";

scenario::Scenario with_footprint(const std::string& footprint) {
  return test::load_text(long_robot, {"vehicle.footprint=null", "vehicle.footprint=" + footprint});
}

std::string box_text(Vec2 low, Vec2 high) {
  return fmt::format("{{polygon: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]]}}", low.x, low.y,
                     high.x, high.y);
}

TEST(Footprint, EveryFormGivesTheSameOutline) {
  const std::vector<Vec2> outline{{1.2, -0.3}, {1.2, 0.3}, {-0.3, 0.3}, {-0.3, -0.3}};
  for (const char* written :
       {"{front: 1.2, rear: 0.3, width: 0.6}",
        "[[1.2, -0.3], [1.2, 0.3], [-0.3, 0.3], [-0.3, -0.3]]",
        "[[-0.3, -0.3], [-0.3, 0.3], {x: 1.2, y: 0.3}, [1.2, -0.3], [1.2, -0.3], [-0.3, -0.3]]",
        "'[ [1.2, -0.3], [1.2,0.3], [-0.3, 0.3], [-.3, -0.30] ]'"}) {
    const scenario::Scenario scenario = with_footprint(written);
    EXPECT_EQ(scenario.context().footprint, outline) << written;
    EXPECT_DOUBLE_EQ(scenario.context().clearance, std::hypot(1.2, 0.3));
    EXPECT_EQ(test::load_text(config::to_yaml(describe(scenario))).footprint, outline);
  }
}

TEST(Footprint, MistakesAreExplained) {
  std::string many = "[";
  for (int corner = 0; corner < 101; ++corner) many += "[0, 0], ";
  for (const auto& [written, message] : std::vector<std::pair<std::string, std::string>>{
           {"{front: 1, rear: 0.2}", "width is missing"},
           {"{front: 1, rear: 0.2, widht: 1}", "did you mean 'width'"},
           {"{front: 0.3, rear: -0.3, width: 1}", "rear is positive"},
           {"0.5", "a footprint is either {front:"},
           {"'[[1, 1], [1, 0'", "a footprint is either {front:"},
           {"'[]'", "for a round body, give vehicle.clearance"},
           {"'[[1, 1], [1, a], [0, 0]]'", "'a' for y is not a finite number"},
           {"[[1, 1], [1, 0, 0], [0, 0]]", "a corner is [x, y]"},
           {"[[1, 1], [-1, -1], [1, -1], [-1, 1]]", "cross each other"},
           {"[[0, 0], [1, 1], [2, 2]]", "encloses no area"},
           {many + "]", "the limit is 100"}}) {
    const std::string& footprint = written;
    EXPECT_THAT(test::input_error([&] { with_footprint(footprint); }), HasSubstr(message));
  }
  EXPECT_THAT(test::input_error([] { test::load_text(long_robot, {"vehicle.clearance=1"}); }),
              HasSubstr("remove one of the two"));
  EXPECT_THAT(with_footprint("[[1, 1], [2, 1], [2, 2]]").warnings,
              ElementsAre(HasSubstr("the pose lies outside the footprint")));
  EXPECT_THAT(test::load_text(long_robot,
                              {"vehicle={type: ackermann, wheelbase: 1.4, "
                               "footprint: {front: 1, rear: 0.3, width: 1}, turn_in_place: null}"})
                  .warnings,
              Contains(HasSubstr("leaves out the front wheels")));
}

/// The refusal before moving, or "reachable".
std::string verdict(const std::vector<std::string>& settings) {
  const scenario::Scenario scenario = test::load_text(long_robot, settings);
  try {
    control::check_reachable(scenario.mission, *scenario.obstacles, scenario.start);
  } catch (const Unreachable& refusal) {
    return refusal.what();
  }
  return "reachable";
}

TEST(Footprint, IsRefusedOnlyWhereItCannotFit) {
  const auto pen_with_door = [](double width) {
    return fmt::format(
        "obstacles=[{{polygon: [[6, {0}], [6, 4], [14, 4], [14, -4], [6, -4], [6, -{0}], [6, -4], "
        "[14, -4], [14, 4], [6, 4]]}}]",
        width / 2);
  };
  EXPECT_EQ(verdict({pen_with_door(0.601)}), "reachable");
  EXPECT_THAT(verdict({pen_with_door(0.5)}), HasSubstr("a gap narrower than 0.6 m"));

  const std::string post = "obstacles=[{circle: {x: 11, y: 0, radius: 0.1}}]";
  EXPECT_THAT(verdict({post}), HasSubstr("waypoint 0 at (10.00, 0.00) puts vehicle.footprint on"));
  EXPECT_EQ(verdict({post, "mission.waypoints.0.heading=180 deg"}), "reachable");
  EXPECT_EQ(verdict({post, "mission.waypoints=[{x: 10, y: 0}]"}), "reachable");
  EXPECT_THAT(verdict({post, "mission.waypoints=[{x: 10.7, y: 0}]"}),
              HasSubstr("is 0.200 m from an obstacle, and vehicle.footprint needs at least 0.3 m"));
  EXPECT_THAT(verdict({post, "mission.waypoints.0.x=0", "start.x=10"}),
              HasSubstr("the start at (10.00, 0.00) puts"));

  const std::string path = "mission={waypoints: null, path: {points: [[0, 0], [20, 0]]}}";
  EXPECT_EQ(verdict({path, "obstacles=[{circle: {x: 5, y: 0.41, radius: 0.1}}]"}), "reachable");
  EXPECT_THAT(verdict({path, "obstacles=[{circle: {x: 5, y: 0.39, radius: 0.1}}]"}),
              AllOf(HasSubstr("mission.path at ("), HasSubstr("puts vehicle.footprint on")));
}

struct GuardedDrive {
  metrics::Summary summary;
  double least = 0;  ///< m from the body to an obstacle
};

/// Drives `steps` under the obstacle guard, whatever lies in their way.
GuardedDrive drive_guarded(const test::Steps& steps, const std::vector<std::string>& settings) {
  scenario::Scenario scenario = test::load_text(long_robot, settings);
  scenario.mission.waypoints.front().pose = test::end_of(steps);
  const test::Drive drive = test::drive_script(scenario, [&](const Leg&) { return steps; });
  map::SweptClearance sweep(*scenario.obstacles);
  for (const metrics::Motion& motion : drive.motions) sweep.add(motion.pose);
  return {drive.summary, sweep.least()};
}

TEST(FootprintGuard, StopsJustShortInEachGear) {
  for (const std::string& response : {std::string("compensate=true"), slow_drive}) {
    for (const auto& [step, obstacle] : std::vector<std::pair<test::Step, std::string>>{
             {{6, 0}, box_text({4, 0.25}, {4.01, 1})},
             {{-6, 0}, box_text({-4.01, -1}, {-4, -0.25})},
             {{-4, 0.5}, "{circle: {x: -1.6, y: 0.75, radius: 0.02}}"},
             {{.turn = 3}, "{circle: {x: 0, y: 1.15, radius: 0.02}}"},
             {{.turn = -3}, "{circle: {x: 0, y: -0.8, radius: 0.02}}"}}) {
      SCOPED_TRACE(response + obstacle);
      const GuardedDrive run = drive_guarded({step}, {response, "obstacles=[" + obstacle + "]"});
      EXPECT_THAT(run.summary.reason, HasSubstr("an obstacle blocks the vehicle"));
      EXPECT_THAT(run.least, AllOf(Gt(0.003), Lt(0.1)));
    }
  }
}

TEST(FootprintGuard, LetsAVehicleBackIntoABayWithThreeCentimetresOfRoom) {
  const std::string bay =
      fmt::format("obstacles=[{}, {}, {}]", box_text({-4, 0.33}, {-1, 1}),
                  box_text({-4, -1}, {-1, -0.33}), box_text({-4, -1}, {-3.33, 1}));
  for (const std::string& response : {std::string("compensate=true"), slow_drive}) {
    const GuardedDrive run = drive_guarded({{-3, 0}, {0.5, 0}}, {response, bay});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
    EXPECT_GT(run.least, 0.02);
    EXPECT_LT(run.summary.metrics.time, 30);
  }
}

TEST(FootprintGuard, EndsTheRunOfAVehicleThatItHoldsWithinItsDeadBand) {
  const GuardedDrive run =
      drive_guarded({{6, 0}}, {slow_drive, "vehicle.response.dead_band=0.15", "sim.dead_band=0.15",
                               "obstacles=[" + box_text({4, 0.25}, {4.01, 1}) + "]"});
  EXPECT_THAT(run.summary.reason, HasSubstr("an obstacle blocks the vehicle"));
  EXPECT_THAT(run.least, AllOf(Gt(0.003), Lt(0.15)));
}

TEST(FootprintGuard, PreventsEveryContactInRandomManoeuvres) {
  test::Random random(21);
  int stopped = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const test::Steps steps{{random.uniform(1, 3), random.uniform(-1, 1)},
                            {-random.uniform(1, 3), random.uniform(-1, 1)},
                            {.turn = random.uniform(-3, 3)},
                            {random.uniform(1, 3), 0}};
    std::string posts = "obstacles=[";
    for (int post = 0; post < 5; ++post) {
      const Vec2 centre = random.pose(3).position;
      posts += fmt::format("{{circle: {{x: {}, y: {}, radius: {}}}}},", centre.x, centre.y,
                           random.log_uniform(0.01, 0.3));
    }
    const GuardedDrive run = drive_guarded(
        steps,
        {posts + "]", "sim.noise={position: 0.003, heading: 0.002}",
         fmt::format("vehicle.response={{delay: {}, speed_lag: {}, max_acceleration: {}}}",
                     random.uniform(0, 0.2), random.uniform(0, 0.5), random.uniform(0.5, 3))});
    if (run.summary.outcome == Outcome::unreachable) continue;
    EXPECT_GT(run.least, 0) << trial;
    if (run.summary.outcome == Outcome::fault) ++stopped;
  }
  EXPECT_GT(stopped, 10);
}

/// A disc of 0.45 m that starts `distance` from a wall to its right.
test::Drive drive_from_wall(double distance, double heading, bool guarded) {
  const std::string yaml = R"(
vehicle: {type: unicycle, clearance: 0.45, limits: {max_speed: 1, min_turn_radius: 1}}
field: route
law: precise
obstacles: [{polygon: [[-5, 0], [35, 0], [15, -9]]}]
mission: {waypoints: [{x: 6, y: 4, heading: 1}]}
)";
  scenario::Scenario scenario =
      test::load_text(yaml, {fmt::format("start={{x: 0, y: {}, heading: {}}}", distance, heading),
                             "field=ft_c2vf", fmt::format("sim.obstacle_guard={}", guarded)});
  EXPECT_EQ(scenario.warnings.size(), distance > 0.34 ? 1 : 0);
  return test::drive(scenario);
}

TEST(StartInsideTheClearance, MayBeLeftButNotDeepened) {
  for (const bool guarded : {false, true}) {
    const metrics::Summary leaving = drive_from_wall(0.4, 0.6, guarded).summary;
    EXPECT_EQ(leaving.outcome, Outcome::arrived) << leaving.reason;
    EXPECT_NEAR(leaving.min_clearance.value(), 0.4, 1e-9);
    const metrics::Summary entering = drive_from_wall(0.4, -0.6, guarded).summary;
    EXPECT_EQ(entering.outcome, guarded ? Outcome::fault : Outcome::collision);
    EXPECT_EQ(drive_from_wall(0.33, 0.6, guarded).summary.outcome, Outcome::unreachable);
  }
}

TEST(StartInsideTheClearance, MayNotBeEnteredAgain) {
  const map::ObstacleMap wall(nullptr, {{test::rectangle({-5, -1}, {5, 0})}}, 0.45);
  map::SweptClearance sweep(wall);
  for (const double y : {0.4, 0.43, 0.41, 0.6}) sweep.add({{0, y}, pi / 2});
  EXPECT_FALSE(sweep.contact());
  sweep.add({{0, 0.44}, pi / 2});
  EXPECT_TRUE(sweep.contact());
  EXPECT_DOUBLE_EQ(sweep.least(), 0.4);
}

}  // namespace
}  // namespace vfnav
