// What the framework does about obstacles, for a field that knows nothing of them.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::HasSubstr;

const std::string blind_car = R"(
vehicle: {type: ackermann, wheelbase: 0.4, clearance: 0.45, limits: {max_speed: 3, min_turn_radius: 1}}
field: ft_c2vf
law: precise
timeout: 120
mission: {waypoints: [{x: 30, y: 0, heading: 0}]}
)";

const std::string cross_wall =
    "obstacles=[{polygon: [[9, -40], [9.01, -40], [9.01, 40], [9, 40]]}]";
const std::string pen_around_goal =
    "obstacles=[{polygon: [[27, -3], [33, -3], [33, 3], [27, 3], [27, -2.2], [27, 3], [33, 3], "
    "[33, -3]]}]";

test::Drive drive_blind(const std::vector<std::string>& settings) {
  return test::drive(test::load_text(blind_car, settings));
}

TEST(Collision, EndsTheRunAtTheFirstTouch) {
  const test::Drive run = drive_blind({cross_wall});
  EXPECT_EQ(run.summary.outcome, Outcome::collision);
  EXPECT_THAT(run.summary.reason, HasSubstr("touched an obstacle at (8."));
  EXPECT_GT(run.motions.back().pose.position.x, 9 - 0.45);
  EXPECT_LE(run.motions.end()[-2].pose.position.x, 9 - 0.45);
  EXPECT_NEAR(run.summary.min_clearance.value(), 9 - run.motions.back().pose.position.x, 1e-9);
}

TEST(Collision, IsSeenBetweenTicks) {
  const test::Drive run = drive_blind({cross_wall, "rate=1", "vehicle.clearance=0.01"});
  EXPECT_EQ(run.summary.outcome, Outcome::collision);
  for (const auto& motion : run.motions) EXPECT_GT(std::abs(motion.pose.position.x - 9), 0.02);
}

TEST(Collision, AFarObstacleChangesNothing) {
  const test::Drive open = drive_blind({});
  const test::Drive watched =
      drive_blind({"obstacles=[{circle: {x: -10, y: 0, radius: 1}}]", "sim.obstacle_guard=true"});
  EXPECT_EQ(watched.summary.outcome, Outcome::arrived);
  EXPECT_EQ(watched.motions.back().pose.position, open.motions.back().pose.position);
  EXPECT_EQ(watched.summary.min_clearance, 9);
  EXPECT_EQ(open.summary.min_clearance, std::nullopt);
}

TEST(Unreachable, IsSaidBeforeMoving) {
  const std::string later_goal =
      "mission.waypoints=[{x: 5, y: 0, heading: 0}, {x: 30, y: 0, heading: 0}]";
  for (const auto& [obstacles, reason] : std::vector<std::pair<std::string, std::string>>{
           {"obstacles=[{circle: {x: 0, y: 1.3, radius: 1}}]",
            "the start at (0.00, 0.00) is 0.300 m from an obstacle"},
           {"obstacles=[{circle: {x: 30, y: 0, radius: 1}}]",
            "waypoint 1 at (30.00, 0.00) lies inside an obstacle"},
           {pen_around_goal, "waypoint 1 at (30.00, 0.00) cannot be reached from the start"}}) {
    const test::Drive run = drive_blind({obstacles, later_goal});
    EXPECT_EQ(run.summary.outcome, Outcome::unreachable);
    EXPECT_THAT(run.summary.reason, HasSubstr(reason));
    ASSERT_EQ(run.decisions.size(), 1);
    EXPECT_EQ(run.decisions.front().command.speed, 0);
  }
}

TEST(ObstacleGuard, BringsTheVehicleToAStandJustShortOfAWall) {
  const test::Drive run = drive_blind(
      {cross_wall, "sim.obstacle_guard=true", "vehicle.response={delay: 0.2, speed_lag: 0.6}"});
  EXPECT_EQ(run.summary.outcome, Outcome::fault);
  EXPECT_THAT(run.summary.reason, HasSubstr("an obstacle blocks the vehicle"));
  EXPECT_LT(run.motions.back().speed, 0.03);
  EXPECT_THAT(run.summary.min_clearance.value(),
              testing::AllOf(testing::Gt(0.45), testing::Lt(0.6)));
}

TEST(ObstacleGuard, PreventsEveryCollisionAmongRandomPosts) {
  test::Random random(5);
  int unguarded_collisions = 0;
  for (int trial = 0; trial < 60; ++trial) {
    std::string posts = "obstacles=[";
    for (int post = 0; post < 15; ++post) {
      posts += fmt::format("{{circle: {{x: {}, y: {}, radius: {}}}}},", random.uniform(2, 36),
                           random.uniform(-8, 8), random.log_uniform(0.02, 1));
    }
    std::vector<std::string> settings{
        posts + "]", fmt::format("start.heading={}", random.uniform(-3, 3)),
        fmt::format("vehicle.response={{delay: {}, speed_lag: {}, steering_lag: {}, "
                    "max_steering_rate: {}, max_acceleration: {}}}",
                    random.uniform(0, 0.2), random.uniform(0, 0.6), random.uniform(0, 0.25),
                    random.uniform(0.5, 2), random.log_uniform(0.5, 5)),
        "sim.noise={position: 0.005, heading: 0.002}", "timeout=40"};
    if (drive_blind(settings).summary.outcome == Outcome::collision) ++unguarded_collisions;
    settings.emplace_back("sim.obstacle_guard=true");
    EXPECT_NE(drive_blind(settings).summary.outcome, Outcome::collision) << trial;
  }
  EXPECT_GT(unguarded_collisions, 30);
}

TEST(ObstacleGuard, HandsAnAircraftBackWhileItCanStillTurn) {
  const test::Drive run = drive_blind(
      {"vehicle={type: fixed_wing, clearance: 5, max_bank: 35 deg, limits: {min_speed: 18, "
       "max_speed: 18}}",
       "mission.waypoints.0.x=3000", "sim.obstacle_guard=true",
       "obstacles=[{polygon: [[500, -900], [510, -900], [510, 900], [500, 900]]}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::fault);
  EXPECT_GT(run.summary.min_clearance, 40);  // its turning radius is 47 m
}

TEST(ObstacleGuard, LetsAVehicleLeaveAWallThatItStandsCloseTo) {
  test::Random random(7);
  const test::ScratchFolder folder;
  // The same wall, south of y = 0, as a map of 10 cm cells.
  std::string cells = "P2 400 300 255\n";
  for (int cell = 0; cell < 400 * 300; ++cell) cells += cell < 400 * 290 ? "254 " : "0 ";
  folder.write("wall.pgm", cells);
  const auto map =
      folder.write("wall.yaml",
                   "{image: wall.pgm, resolution: 0.1, origin: [-5, -1, 0], negate: 0, "
                   "occupied_thresh: 0.65, free_thresh: 0.196}");
  for (int trial = 0; trial < 20; ++trial) {
    const double gap = random.uniform(0.002, 0.02);
    const test::Drive run = drive_blind(
        {trial % 2 == 0 ? "map=" + map.string()
                        : "obstacles=[{polygon: [[-5, 0], [35, 0], [15, -9]]}]",
         "field=route", "sim.obstacle_guard=true", "mission.waypoints=[{x: 20, y: 8, heading: 1}]",
         fmt::format("start={{x: {}, y: {}, heading: {}}}", random.uniform(0, 1), 0.45 + gap,
                     trial < 4 ? 0 : random.uniform(0, 2))});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << trial << run.summary.reason;
    EXPECT_GT(run.summary.min_clearance, 0.45 + 0.9 * gap) << trial;
  }
}

TEST(ObstacleGuard, KeepsAVehicleOffAWallThatItStandsCloseTo) {
  for (const double heading : {-0.3, -0.8, -pi / 2}) {
    const test::Drive run = drive_blind(
        {"obstacles=[{polygon: [[-5, 0], [35, 0], [15, -9]]}]", "sim.obstacle_guard=true",
         "mission.waypoints.0.y=20", fmt::format("start={{x: 0, y: 0.46, heading: {}}}", heading)});
    EXPECT_EQ(run.summary.outcome, Outcome::fault);
    EXPECT_GT(run.summary.min_clearance, 0.455);
  }
}

const std::string hardware_block =
    "hardware={chassis: {type: vesc, device: /dev/null}, pose: {type: odometry}}";

TEST(SimulatedHardware, HasTheObstacleGuardUnlessItIsSwitchedOff) {
  EXPECT_EQ(drive_blind({cross_wall, hardware_block}).summary.outcome, Outcome::fault);
  EXPECT_EQ(drive_blind({cross_wall, hardware_block, "sim.obstacle_guard=false"}).summary.outcome,
            Outcome::collision);
}

TEST(SimulatedHardware, StopsWhereItLeavesTheGeofence) {
  const std::string corridor =
      "hardware.geofence.polygon=[{x: -5, y: -1}, {x: 40, y: -1}, {x: 40, y: 1}, {x: -5, y: 1}]";
  const test::Drive run = drive_blind({hardware_block, corridor});
  EXPECT_EQ(run.summary.outcome, Outcome::fault);
  EXPECT_THAT(run.summary.reason, HasSubstr("left the geofence"));
  EXPECT_GT(std::abs(run.motions.back().pose.position.y), 1);
  EXPECT_LE(std::abs(run.motions.end()[-2].pose.position.y), 1);
  EXPECT_EQ(drive_blind({hardware_block, corridor, "field=route"}).summary.outcome,
            Outcome::arrived);
}

TEST(SimulatedHardware, RefusesAWaypointOrAPathOutsideTheGeofenceBeforeMoving) {
  const test::ScratchFolder folder;
  const auto path = folder.write("out_and_back.csv", "x,y\n0,0\n30,0\n30,10\n0,10\n");
  for (const auto& [mission, reason] : std::vector<std::pair<std::string, std::string>>{
           {"mission.loops=1", "waypoint 0 lies outside the geofence"},
           {"mission={waypoints: null, path: {file: " + path.string() + "}}",
            "mission.path leaves the geofence at x 20."}}) {
    const test::Drive run =
        drive_blind({hardware_block, "hardware.geofence.radius=20", "field=route", mission});
    EXPECT_EQ(run.summary.outcome, Outcome::unreachable);
    EXPECT_THAT(run.summary.reason, HasSubstr(reason));
    EXPECT_EQ(run.decisions.size(), 1);
  }
}

}  // namespace
}  // namespace vfnav
