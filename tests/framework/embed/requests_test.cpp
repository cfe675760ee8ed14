// What a Navigator takes from memory, and what it refuses.

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "robot.hpp"
#include "scenario/live_mission.hpp"

namespace vfnav::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const double not_a_number = std::nan("");

/// From (-5, -10) to (25, 10), with a wall across x = 10 that is open above y = `wall_top`.
OccupancyGrid hall(double wall_top) {
  OccupancyGrid grid{.resolution = 0.25, .origin = {{-5, -10}}, .width = 120, .height = 80};
  grid.cells.resize(std::size_t{120} * 80);
  for (int row = 0; row < grid.height && -10 + 0.25 * row < wall_top; ++row)
    grid.cells[row * grid.width + 60] = 100;
  return grid;
}

TEST(LiveNavigator, StandsIdleAndThenTakesGoalAfterGoal) {
  Robot robot(small_car());
  EXPECT_EQ(robot.drive_for(1), Status::idle);
  EXPECT_EQ(robot.output.outcome, "");
  EXPECT_EQ(robot.distance, 0);
  for (const Pose& goal : {Pose{{8, 3}, 1}, Pose{{-2, 6}, pi}}) {
    EXPECT_THAT(robot.navigator.planned_path(), testing::IsEmpty());
    robot.navigator.set_goal(goal);
    EXPECT_EQ(robot.drive_for(0.1), Status::driving);
    const std::vector<Pose> path = robot.navigator.planned_path();
    ASSERT_GT(path.size(), 10);
    EXPECT_LT(robot.distance_to(path.front().position), 0.05);
    EXPECT_LT(norm(path.back().position - goal.position), 0.05);
    EXPECT_EQ(robot.finish(), Status::arrived);
    EXPECT_EQ(robot.drive_for(1), Status::arrived);
    EXPECT_EQ(robot.output.outcome, "arrived");
    EXPECT_LT(robot.distance_to(goal.position), 0.05);
  }
}

TEST(LiveNavigator, DrivesAMissionFromMemoryExactlyAsAWrittenOne) {
  const auto compare = [](const std::string& mission, const std::function<void(Navigator&)>& give) {
    Robot robot(small_car());
    give(robot.navigator);
    auto loaded = Navigator::from_text(
        "vehicle: {type: ackermann, wheelbase: 0.5, limits: {max_speed: 2, min_turn_radius: 1.5, "
        "max_acceleration: 1}}\nfield: route\nlaw: precise\nmission: " +
        mission);
    while (robot.output.outcome.empty()) {
      const Command expected = loaded.update(robot.input).command;
      robot.tick();
      ASSERT_EQ(robot.output.command.speed, expected.speed);
      ASSERT_EQ(robot.output.command.curvature, expected.curvature);
    }
    EXPECT_EQ(robot.output.status, Status::arrived);
  };
  compare(
      "{loops: 2, waypoints: [{x: 6, y: 0, speed: 1, radius: 0.5}, {x: 6, y: 6, pause: 1, "
      "max_speed: 1.5}, {x: 0, y: 3, heading: -1}]}",
      [](Navigator& navigator) {
        navigator.set_waypoints({{.position = {6, 0}, .speed = 1, .radius = 0.5},
                                 {.position = {6, 6}, .pause = 1, .max_speed = 1.5},
                                 {.position = {0, 3}, .heading = -1}},
                                2);
      });
  compare("{path: {points: [[1, 0, 2], [8, 0, 0.7], [8, 8, 1]], max_deviation: 2, join: nearest}}",
          [](Navigator& navigator) {
            navigator.set_path({.points = {{1, 0}, {8, 0}, {8, 8}},
                                .speeds = {2, 0.7, 1},
                                .join_nearest = true,
                                .max_deviation = 2});
          });
}

TEST(LiveNavigator, ARefusalNamesItsCauseAndLeavesTheOldMissionRunning) {
  Robot robot(small_car(),
              {.set = {"obstacles=[{circle: {x: 5, y: 8, radius: 1}}]",
                       "mission.geofence.keep_in=[{circle: {x: 0, y: 0, radius: 30}}]"}});
  Navigator& navigator = robot.navigator;
  const auto refused = [](const std::function<void()>& request, const std::string& words) {
    EXPECT_THAT(input_error(request), HasSubstr(words));
  };
  const auto second = [&](const Navigator::Waypoint& waypoint, const std::string& words) {
    refused([&] { navigator.set_waypoints({{.position = {3, 0}}, waypoint}); }, words);
  };
  const auto path = [&](const Navigator::Path& given, const std::string& words) {
    refused([&] { navigator.set_path(given); }, words);
  };
  navigator.set_goal({{12, 0}, 0});
  // Before the vehicle has been located, and then at speed.
  for (int round = 0; round < 2; ++round, robot.drive_for(2)) {
    refused(
        [&] {
          navigator.set_goal({{1, 1}, not_a_number});
        },
        "the goal: 'nan' for heading is not a finite number");
    second({.position = {unlimited, 0}}, "waypoint 1: 'inf' for x is not a finite number");
    second({.speed = 3}, "waypoint 1: speed 3 is outside the vehicle's limits; choose one from 0");
    second({.speed = 1, .pause = 2}, "waypoint 1: a waypoint passed at 1 m/s cannot have a pause");
    second({.position = {40, 0}}, "waypoint 1 lies outside the geofence; keep");
    second({.position = {5, 8}}, "waypoint 1 at (5.00, 8.00) lies inside an obstacle; move it");
    refused([&] { navigator.set_waypoints({}); }, "waypoints must list at least one");
    refused([&] { navigator.set_waypoints({{}}, 0); }, "'0' for loops is out of range");
    path({}, "the path: it has 0 points");
    path({.points = {{1, 1}}}, "the path: an open path needs at least 2 distinct points");
    path({.points = {{0, 0}, {9, not_a_number}}}, "point 1 of the path: 'nan' for y");
    path({.points = {{0, 0}, {9, 0}}, .speeds = {1}}, "2 points but 1 speeds");
    path({.points = {{0, 0}, {9, 0}}, .speeds = {1, -1}}, "point 1 of the path: '-1' for speed");
    path({.points = {{0, 8}, {9, 8}}}, "from an obstacle");
    refused([&] { navigator.set_speed_limit(not_a_number); }, "the speed limit is nan");
    refused([&] { navigator.set_speed_limit(-1); }, "give a magnitude");
    refused([&] { navigator.set_map(hall(0)); }, "the option takes_maps");
    refused([&] { navigator.add_scan({}); }, "has no lidar");
  }
  refused([&] { navigator.set_waypoints(std::vector<Navigator::Waypoint>(40'001)); },
          "more than the limit of 40000 waypoints");
  EXPECT_EQ(robot.finish(), Status::arrived);
  EXPECT_NEAR(robot.distance, 12, 0.05);
}

TEST(LiveNavigator, TheLawAndThePlatformHaveTheirSayToo) {
  Robot aircraft(small_aircraft());
  aircraft.tick();
  Navigator& navigator = aircraft.navigator;
  EXPECT_THAT(input_error([&] { navigator.pause(); }), HasSubstr("an aircraft cannot pause"));
  EXPECT_THAT(input_error([&] { navigator.set_speed_limit(14); }), HasSubstr("min_speed, 15 m/s"));
  EXPECT_THAT(input_error([&] {
                navigator.set_waypoints({{.position = {900, 0}, .altitude = 9}});
              }),
              HasSubstr("no altitude is measured"));

  Robot paper(small_car(), {.set = {"field=ft_c2vf", "law=saturation_free"}});
  EXPECT_THAT(input_error([&] {
                paper.navigator.set_path({.points = {{0, 0}, {9, 0}}});
              }),
              HasSubstr("the path: the field 'ft_c2vf' leads only to waypoints"));
}

TEST(LiveNavigator, ReturnsTheWarningsOfAMission) {
  Robot robot(small_car(), {.set = {"vehicle.response.dead_band=0.3"}});
  EXPECT_THAT(robot.navigator.set_waypoints({{.position = {5, 0}, .speed = 0.1}, {{9, 0}}}),
              ElementsAre(HasSubstr("waypoint 0: the speed here, 0.1 m/s, is too slow")));
  EXPECT_THAT(robot.navigator.set_path({.points = {{0, 0}, {9, 0}, {9, 9}}}),
              ElementsAre(HasSubstr("point 1 of the path: near (9.00, 0.00) the path bends")));
  EXPECT_THAT(robot.navigator.set_goal({{9, 0}}), testing::IsEmpty());
}

TEST(LiveNavigator, ANewMissionStartsAfterEveryEndingButAFault) {
  Robot robot(small_car(), {.set = {"timeout=30", "mission.approaches=1"}, .takes_maps = true});
  Navigator& navigator = robot.navigator;
  const auto recovers_from = [&](Status ending) {
    EXPECT_EQ(robot.finish(), ending) << navigator.reason();
    EXPECT_EQ(robot.drive_for(3), ending);
    EXPECT_EQ(robot.output.outcome, name_of(ending));
    EXPECT_EQ(robot.input.speed, 0);
    navigator.set_goal({robot.input.pose.position + Vec2{3, 0}, 0});
    EXPECT_EQ(robot.finish(), Status::arrived) << navigator.reason();
    EXPECT_EQ(navigator.reason(), "");
  };
  navigator.set_goal({{100, 0}, 0});
  recovers_from(Status::timeout);

  navigator.set_goal({{100, 0}, 0});
  robot.drive_for(2);
  navigator.cancel();
  recovers_from(Status::cancelled);

  const Vec2 goal = robot.input.pose.position + Vec2{4, 0};
  navigator.set_goal({goal, 0});
  robot.drive_until([&] { return robot.distance_to(goal) < 0.3; });
  robot.input.pose.position.y += 0.3;
  recovers_from(Status::missed);

  // The map changes between the goal's check and its plan.
  OccupancyGrid grid = hall(10);
  grid.origin.position = grid.origin.position + robot.input.pose.position;
  navigator.set_goal({robot.input.pose.position + Vec2{15, 0}, 0});
  navigator.set_map(grid);
  recovers_from(Status::unreachable);

  robot.input.time -= 1;
  EXPECT_EQ(robot.tick(), Status::fault);
  EXPECT_THAT(input_error([&] { navigator.set_goal({}); }), HasSubstr("after a fault"));
  navigator.resume();
  EXPECT_EQ(robot.drive_for(2), Status::fault);
}

TEST(LiveNavigator, EachMissionHasATimeoutThatFitsItsLength) {
  const scenario::Scenario idle =
      scenario::load(config::parse_yaml(paper_scenario, "test.yaml"), registry(), {.goals = true});
  const auto timeout = [&](double from, double to) {
    return *mission_to({{to, 0}}, {.pose = Pose{{from, 0}}}, idle).spec->timeout;
  };
  EXPECT_EQ(timeout(9000, 9010), 600);
  EXPECT_GT(timeout(0, 9010), 9010 / idle.limits.max_speed);
}

TEST(LiveNavigator, AScenarioWithNoMissionLoadsOnlyOnRequestAndIsDescribedSo) {
  const std::string yaml =
      "vehicle: {type: ackermann, wheelbase: 0.5, clearance: 1}\nfield: route\nlaw: precise\n";
  EXPECT_THAT(input_error([&] { Navigator::from_text(yaml); }), HasSubstr("mission is missing"));
  EXPECT_THAT(input_error([&] {
                Navigator::from_text(yaml + "mission: {loops: 2}", {.starts_idle = true});
              }),
              HasSubstr("scenario:4:18: there are no waypoints to repeat"));
  EXPECT_EQ(Navigator::from_text(paper_scenario, {.starts_idle = true}).update({}).status,
            Status::idle);

  constexpr scenario::LiveInputs live{.goals = true, .maps = true};
  const config::Node written =
      config::parse_yaml(yaml + "mission: {tolerance: {position: 0.2}}\nmap: {unknown: free}", "a");
  const scenario::Scenario again =
      scenario::load(describe(scenario::load(written, registry(), live)), registry(), live);
  EXPECT_EQ(again.mission_spec(), nullptr);
  EXPECT_EQ(again.mission.tolerance.position, 0.2);
  EXPECT_EQ(again.mission.timeout, std::nullopt);
  EXPECT_EQ(again.map_source.unknown, "free");
}

TEST(LiveNavigator, SettingsAreCheckedAndGiveWayToAssignments) {
  Navigator::Settings settings = reversing_car();
  settings.clearance.reset();
  settings.footprint = {{0.7, 0.2}, {-0.1, 0.2}, {-0.1, -0.2}, {0.7, -0.2}};
  settings.rate = 20;
  const auto navigator =
      Navigator::from_settings(settings, {.set = {"vehicle.limits.max_speed=3"}});
  EXPECT_EQ(navigator.limits().max_speed, 3);
  EXPECT_EQ(navigator.limits().max_reverse_speed, 1);
  EXPECT_EQ(navigator.period(), 0.05);
  settings.delay = not_a_number;
  EXPECT_THAT(input_error([&] { Navigator::from_settings(settings); }),
              HasSubstr("the settings: 'nan' for delay is not a finite number"));
}

TEST(LiveNavigator, TheFirstMembersOfItsOptionsAndOutputUnpack) {
  auto [set, folders, separately] = Navigator::Options{.plan_separately = true};
  const Navigator::Output output{.waypoint = 4, .outcome = "missed", .altitude = 9};
  const auto& [command, actuation, waypoint, outcome, altitude] = output;
  static_assert(std::is_same_v<decltype(outcome), const std::string_view>);
  EXPECT_TRUE(separately);
  EXPECT_EQ(&waypoint, &output.waypoint);
  EXPECT_EQ(altitude, 9);
}

TEST(LiveMap, CellsCountAsNav2SavesThemAndTheScenariosObstaclesStay) {
  for (const std::string unknown : {"blocked", "free"}) {
    scenario::Scenario loaded =
        load_text(paper_scenario, {"obstacles=[{circle: {x: 9.5, y: 27.5, radius: 0.2}}]"});
    loaded.map_source.unknown = unknown;
    // Its one row runs north from (10, 20).
    const auto obstacles = obstacles_from({.resolution = 1,
                                           .origin = {{10, 20}, pi / 2},
                                           .width = 8,
                                           .height = 1,
                                           .cells = {0, 25, 26, 64, -1, 65, 100, 0}},
                                          loaded);
    std::string row;
    for (int cell = 0; cell < 8; ++cell)
      row += obstacles->exact_distance({9.5, 20.5 + cell}) > 0 ? '.' : '#';
    EXPECT_EQ(row, unknown == "free" ? ".....###" : "..######");
  }
}

TEST(LiveMap, AGridThatMakesNoSenseIsRefused) {
  Robot robot(small_car(), {.takes_maps = true});
  const auto refused = [&](const OccupancyGrid& grid, const std::string& words) {
    EXPECT_THAT(input_error([&] { robot.navigator.set_map(grid); }), HasSubstr(words));
  };
  refused({}, "the map: its resolution is 0");
  refused({.resolution = 1, .origin = {{not_a_number, 0}}}, "its origin holds nan");
  refused({.resolution = 1, .width = -2, .height = -1, .cells = {0, 0}}, "-2 by -1 cells");
  refused({.resolution = 1, .width = 40'000, .height = 40'000}, "at most 50000000");
  refused({.resolution = 1, .width = 2, .height = 2, .cells = {0, 0}}, "but has 2 values");
  refused({.resolution = 1, .width = 1, .height = 2, .cells = {0, -2}}, "column 0 of row 1 is -2");
}

TEST(LiveMap, AWallThatAppearsIsDrivenRoundAndLaterGoalsAreCheckedAgainstIt) {
  Robot robot(small_car(), {.takes_maps = true}, 3);
  robot.navigator.set_map(hall(-10));
  robot.navigator.set_goal({{20, 0}, 0});
  robot.drive_for(2);
  robot.navigator.set_map(hall(2));
  ASSERT_TRUE(robot.drive_until([&] { return robot.input.pose.position.x > 10; }));
  EXPECT_GT(robot.input.pose.position.y, 2.6);
  EXPECT_EQ(robot.finish(), Status::arrived);
  robot.navigator.set_map(hall(10));
  EXPECT_THAT(input_error([&] { robot.navigator.set_goal({}); }), HasSubstr("cannot be reached"));
}

TEST(LiveScans, OnTheProgramsClockTheyBlockAWayAndClearItAndMustKeepComing) {
  Navigator::Settings settings = small_car();
  settings.lidar_range = 8;
  Robot robot(settings);
  // A round pen about the start, as seen from within.
  double pen_radius = 4;
  std::vector<float> ranges(360);
  int ticks = 0;
  robot.each_tick = [&] {
    if (ticks++ % 5 != 0) return;
    const Pose& pose = robot.input.pose;
    for (std::size_t beam = 0; beam < ranges.size(); ++beam) {
      const Vec2 ray = unit_vector(pose.heading + degree * static_cast<double>(beam));
      ranges[beam] = static_cast<float>(
          std::sqrt(pen_radius * pen_radius - std::pow(cross(pose.position, ray), 2)) -
          dot(pose.position, ray));
    }
    robot.navigator.add_scan(
        {.time = robot.input.time, .angle_step = degree, .max_range = 8, .ranges = ranges});
  };
  robot.navigator.set_goal({{6, 0}, 0});
  EXPECT_EQ(robot.drive_for(2), Status::waiting);
  EXPECT_EQ(robot.finish(), Status::blocked);
  EXPECT_LT(robot.distance_to({}), 3.4);
  pen_radius = 100;
  robot.navigator.set_goal({{6, 0}, 0});
  EXPECT_EQ(robot.finish(), Status::arrived) << robot.navigator.reason();
  robot.each_tick = nullptr;
  EXPECT_EQ(robot.drive_for(0.7), Status::fault);
  EXPECT_THAT(robot.navigator.reason(), HasSubstr("newest scan"));
}

}  // namespace
}  // namespace vfnav::test
