// Driving among obstacles that are not known beforehand.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "control/planning/planned_path.hpp"
#include "map/obstacle_map.hpp"
#include "sim/simulator.hpp"
#include "support/allocations.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

using control::Activity;
using testing::HasSubstr;

const std::string seeing_car = R"(
vehicle:
  type: ackermann
  wheelbase: 0.5
  footprint: {front: 0.65, rear: 0.15, width: 0.5}
  limits: {max_speed: 1.5, min_turn_radius: 1, max_acceleration: 1.5}
  response: {delay: 0.04, speed_lag: 0.15, steering_lag: 0.1}
field: route
law: precise
lidar: {range: 6, beams: 360, mount: {x: 0.6, y: 0, heading: 0}}
mission: {waypoints: [{x: 16, y: 0, heading: 0}], blocked_timeout: 4}
)";

/// 4 m wide, and closed at both ends.
const std::string aisle =
    "obstacles=[{polygon: [[-2, -2], [19, -2], [19, 2], [-2, 2], [-2, -2], [-2.2, -2], "
    "[-2.2, 2.2], [19.2, 2.2], [19.2, -2.2], [-2.2, -2.2], [-2.2, -2]]}]";
const std::string shutter = "polygon: [[10, -2], [10.2, -2], [10.2, 2], [10, 2]]";

test::Drive drive_seeing(const std::vector<std::string>& settings) {
  return test::drive(test::load_text(seeing_car, settings));
}

double time_spent(const test::Drive& run, Activity activity) {
  return 0.02 * static_cast<double>(
                    std::ranges::count(run.decisions, activity, &control::Decision::activity));
}

/// m/s, between two values of x.
double slowest_between(const test::Drive& run, double from, double to) {
  double slowest = unlimited;
  for (const metrics::Motion& motion : run.motions) {
    if (motion.pose.position.x > from && motion.pose.position.x < to)
      slowest = std::min(slowest, motion.speed);
  }
  return slowest;
}

TEST(LiveObstacles, RouteGoesRoundABoxWithoutStopping) {
  test::Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const test::Drive run =
        drive_seeing({aisle, fmt::format("sim.obstacles=[{{circle: {{x: {}, y: {}, radius: {}}}}}]",
                                         random.uniform(8, 10), random.uniform(-0.4, 0.4),
                                         random.uniform(0.2, 0.5))});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
    EXPECT_GT(slowest_between(run, 2, 13), 0.8) << trial;
    EXPECT_LT(run.summary.metrics.path_length, 16.8) << trial;
  }
}

TEST(LiveObstacles, ADetourStaysWithinTheGeofence) {
  // The short way round the wall is on the right, beyond the fence.
  const test::Drive run = drive_seeing(
      {"sim.obstacles=[{polygon: [[8, -0.8], [8.2, -0.8], [8.2, 2], [8, 2]]}]",
       "mission.geofence.keep_in=[{polygon: [[-3, -0.9], [20, -0.9], [20, 6], [-3, 6]]}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
}

TEST(LiveObstacles, WithNoWayItWaitsForTheSetTimeAndEndsBlocked) {
  for (const std::string field : {"route", "ft_c2vf"}) {
    const test::Drive run =
        drive_seeing({aisle, "field=" + field, "sim.obstacles=[{" + shutter + "}]"});
    EXPECT_EQ(run.summary.outcome, Outcome::blocked) << field << ": " << run.summary.reason;
    EXPECT_THAT(run.summary.reason,
                HasSubstr("the path to waypoint 0 was still blocked after 4 s"));
    EXPECT_NEAR(time_spent(run, Activity::waiting), 4, 1) << field;
    EXPECT_LT(run.motions.back().speed, 0.01);
  }
}

TEST(LiveObstacles, ItResumesWhenTheWayClears) {
  const test::Drive run =
      drive_seeing({aisle, "mission.blocked_timeout=30",
                    "sim.obstacles=[{" + shutter + ", velocity: {x: 0, y: 0.08}}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
  EXPECT_GT(time_spent(run, Activity::waiting), 2);
}

TEST(LiveObstacles, ItWaitsOnAReferencePathAndDoesNotLeaveIt) {
  const test::Drive run =
      drive_seeing({"mission.waypoints=null", "mission.path={points: [[0, 0], [16, 0]]}",
                    "sim.obstacles=[{circle: {x: 10, y: 0, radius: 0.3}}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::blocked);
  EXPECT_THAT(run.summary.reason, HasSubstr("an obstacle blocks the path at (9."));
  EXPECT_LT(run.summary.cross_track_max.value(), 0.01);
  EXPECT_GT(run.motions.back().pose.position.x, 4);
}

TEST(LiveObstacles, ItCanAlwaysStopWithinWhatTheLidarHasShown) {
  const test::Drive run = drive_seeing({"lidar.range=1.5", "vehicle.limits.max_speed=5"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
  const double fastest = std::ranges::max(run.motions, {}, &metrics::Motion::speed).speed;
  EXPECT_LT(fastest * (0.04 + 0.15 + fastest / (2 * 1.5)), 1.5);
  EXPECT_GT(fastest, 0.8);
}

TEST(LiveObstacles, ItDoesNotReverseIntoSpaceThatItHasNotSeen) {
  const std::vector<std::string> goal_behind{"vehicle.limits.max_reverse_speed=1",
                                             "mission.waypoints.0.x=-3"};
  const auto with = [&](std::string setting) {
    std::vector<std::string> settings = goal_behind;
    settings.push_back(std::move(setting));
    return drive_seeing(settings);
  };
  const test::Drive blind = with("lidar.field_of_view=180 deg");
  EXPECT_EQ(blind.summary.outcome, Outcome::arrived) << blind.summary.reason;
  EXPECT_GT(blind.motions.at(50).speed, 0);

  const test::Drive all_round = with("lidar.field_of_view=360 deg");
  EXPECT_EQ(all_round.summary.outcome, Outcome::arrived) << all_round.summary.reason;
  EXPECT_LT(all_round.summary.metrics.path_length, 3.1);
}

/// A corridor between x = -11 and x = 19, as a setting.
std::string corridor(double half_width) {
  return fmt::format(
      "obstacles=[{{polygon: [[-11, {0}], [19, {0}], [19, 3], [-11, 3]]}}, "
      "{{polygon: [[-11, -{0}], [19, -{0}], [19, -3], [-11, -3]]}}]",
      half_width);
}

TEST(LiveObstacles, ATurnWithCuspsStaysInSpaceThatTheLidarHasSeen) {
  test::Random random(2);
  for (int trial = 0; trial < 3; ++trial) {
    const test::Drive run =
        drive_seeing({corridor(random.uniform(1.2, 1.4)), "vehicle.limits.max_reverse_speed=0.5",
                      "mission.waypoints.0={x: -6, y: 0, heading: 180 deg}"});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
    EXPECT_LT(run.summary.metrics.path_length, 11) << trial;
  }
}

TEST(LiveObstacles, ItDoesNotSwerveRoundAWalkerWhoHasLeft) {
  const test::Drive run = drive_seeing(
      {corridor(1),
       "sim.obstacles=[{circle: {x: 2.5, y: 0, radius: 0.25}, velocity: {x: 1.6, y: 0}}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
  for (const metrics::Motion& motion : run.motions)
    ASSERT_LT(std::abs(motion.pose.position.y), 0.1);
}

TEST(LiveObstacles, ALidarThatSeesOnlyAheadLetsACarTurnFromTheStart) {
  for (const std::string goal : {"{x: 6, y: 3, heading: 0}", "{x: 0, y: -4, heading: 180 deg}"}) {
    const test::Drive run = drive_seeing(
        {"lidar.field_of_view=180 deg", "lidar.mount.x=0.65", "mission.waypoints=[" + goal + "]"});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
    EXPECT_LT(run.summary.metrics.path_length, 8.5) << goal;
  }
  EXPECT_THAT(test::load_text(seeing_car, {"lidar.field_of_view=60 deg"}).warnings,
              testing::Contains(HasSubstr("the lidar cannot see")));
}

TEST(LiveObstacles, RangeNoiseDoesNotMakeWallsMove) {
  const test::Drive run =
      drive_seeing({"sim.range_noise=0.03",
                    "sim.obstacles=[{polygon: [[0, 0.8], [14, 0.8], [14, 1], [0, 1]]}, {polygon: "
                    "[[0, -1], [14, -1], [14, -0.8], [0, -0.8]]}]"});
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << run.summary.reason;
  EXPECT_GT(slowest_between(run, 2, 13), 1.3);
}

TEST(LiveObstacles, ItGivesWayToAWalkerWhoWouldCrossItsPath) {
  test::Random random(2);
  for (int trial = 0; trial < 6; ++trial) {
    // Without a stop, the two would meet at x = 9 after 6.5 s.
    const double speed = (trial % 2 == 0 ? 1 : -1) * random.uniform(0.5, 1.5);
    const test::Drive run = drive_seeing(
        {"mission.blocked_timeout=20",
         fmt::format(
             "sim.obstacles=[{{circle: {{x: 9, y: {}, radius: 0.25}}, velocity: {{x: 0, y: {}}}}}]",
             -speed * random.uniform(6.2, 6.8), speed)});
    EXPECT_EQ(run.summary.outcome, Outcome::arrived) << trial << ": " << run.summary.reason;
    EXPECT_LT(run.summary.metrics.path_length, 16.3) << trial;
  }
}

/// A controller that is given its scans and maps by the test.
class LiveLoop {
 public:
  explicit LiveLoop(scenario::Scenario scenario)
      : scenario_(std::move(scenario)),
        simulator_(scenario_),
        controller(scenario_.controller_settings(), scenario_.mission_spec()) {
    controller.prepare(simulator_.read(0));
  }

  double time() const { return 0.02 * ticks_; }

  const control::Decision& tick() {
    controller.plan();
    simulator_.advance_to(time());
    const std::size_t before = test::allocations();
    const control::Decision& decision = control::tick(simulator_, controller, time());
    EXPECT_TRUE(decision.outcome || test::allocations() == before) << "at " << time() << " s";
    ++ticks_;
    return decision;
  }

  void scan_open_ground(float range = std::numeric_limits<float>::infinity()) {
    const std::vector<float> ranges(360, range);
    controller.add_scan({.time = time(), .angle_step = degree, .max_range = 6, .ranges = ranges});
  }

 private:
  scenario::Scenario scenario_;
  sim::Simulator simulator_;
  int ticks_ = 0;

 public:
  control::Controller controller;
};

TEST(LiveObstacles, AStaleScanIsAFaultThatNoLaterScanUndoes) {
  LiveLoop loop(test::load_text(seeing_car));
  for (int scan = 0; scan < 20; ++scan) {
    loop.scan_open_ground();
    for (int tick = 0; tick < 5; ++tick) ASSERT_FALSE(loop.tick().outcome);
  }
  EXPECT_GT(loop.controller.decision().command.speed, 1);
  while (!loop.tick().outcome) {
    ASSERT_LT(loop.time(), 3);
    loop.scan_open_ground(std::numeric_limits<float>::quiet_NaN());  // a blind lidar is no better
  }
  EXPECT_NEAR(loop.controller.decision().time, 1.9 + 0.5, 0.03);
  EXPECT_THAT(loop.controller.reason(), HasSubstr("newest scan is 0.52 s old"));
  loop.scan_open_ground();
  loop.controller.resume();
  EXPECT_EQ(loop.tick().outcome, Outcome::fault);
  EXPECT_EQ(loop.tick().command.speed, 0);
}

TEST(LiveObstacles, WithoutAFirstScanTheVehicleNeverMoves) {
  LiveLoop loop(test::load_text(seeing_car));
  while (!loop.tick().outcome) ASSERT_EQ(loop.controller.decision().command.speed, 0);
  EXPECT_THAT(loop.controller.reason(), HasSubstr("no scan has come"));
}

/// A wall across the way, with a door straight ahead and an end 14 m to the left.
struct DoorInAWall {
  static scenario::Scenario scenario() {
    scenario::Scenario loaded = test::load_text(seeing_car, {"lidar=null", "timeout=200"});
    loaded.takes_maps = true;
    return loaded;
  }

  void set_door(bool open) {
    std::vector<map::Shape> walls{
        {.corners = {{12, -40}, {12.2, -40}, {12.2, -1}, {12, -1}}},
        {.corners = {{12, open ? 1.0 : -1.0}, {12.2, open ? 1.0 : -1.0}, {12.2, 14}, {12, 14}}}};
    loop.controller.replace_map(
        std::make_shared<const map::ObstacleMap>(nullptr, walls, 0.7, scenario_footprint));
  }

  /// `is_open` tells the door's state at each time.
  void drive(const std::function<bool(double)>& is_open) {
    std::optional<bool> by_the_door;
    for (int ticks = 0;; ++ticks) {
      if (ticks % 10 == 0) set_door(is_open(loop.time()));
      const control::Decision& decision = loop.tick();
      farthest_left = std::max(farthest_left, decision.state.pose.position.y);
      if (decision.outcome) return;
      if (!decision.plan || decision.state.pose.position.x > 12) continue;
      const bool straight =
          std::ranges::all_of(loop.controller.planned_path()->points,
                              [](const auto& point) { return point.pose.position.y < 14; });
      if (by_the_door && by_the_door != straight) ++changes_of_way;
      by_the_door = straight;
    }
  }

  std::vector<Vec2> scenario_footprint = scenario().footprint;
  LiveLoop loop{scenario()};
  double farthest_left = 0;  ///< m
  int changes_of_way = 0;
};

TEST(LiveObstacles, ItTakesAMuchShorterWayThatOpens) {
  DoorInAWall scene;
  scene.drive([](double time) { return time > 2; });
  EXPECT_EQ(scene.loop.controller.decision().outcome, Outcome::arrived);
  EXPECT_LT(scene.farthest_left, 6);
}

TEST(LiveObstacles, ADoorThatOpensAndClosesDoesNotLeadItToAndFro) {
  for (const double period : {1.0, 3.0, 5.0, 7.0}) {
    DoorInAWall scene;
    scene.drive([&](double time) { return std::fmod(time, period) > period / 2; });
    EXPECT_EQ(scene.loop.controller.decision().outcome, Outcome::arrived) << period;
    EXPECT_LE(scene.changes_of_way, 3) << period;
  }
}

}  // namespace
}  // namespace vfnav
