#include "sim/lidar.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "sim/hidden_obstacles.hpp"
#include "simulated.hpp"

namespace vfnav::sim {
namespace {

using testing::HasSubstr;
using Kind = metrics::Contact::Kind;

const std::string lidar_robot = R"(
vehicle: {type: unicycle, footprint: {front: 0.5, rear: 0.5, width: 0.6}, limits: {max_speed: 2, min_turn_radius: 1}}
field: route
law: precise
mission: {waypoints: [{x: 10, y: 0, heading: 0}]}
lidar: {}
sim: {range_noise: 0}
)";

/// Marches by the exact distance, which shares no code with the rays. It stops at a near miss too.
double marched_range(const std::function<double(Vec2)>& distance, Vec2 from, Vec2 along,
                     double limit) {
  for (double range = 0; range < limit;) {
    const double clear = distance(from + range * along);
    if (clear < 1e-7) return range;
    range += clear;
  }
  return unlimited;
}

TEST(SimulatedLidar, AgreesWithMarchingOnMapsShapesAndMovingObstacles) {
  const test::ScratchFolder folder;
  const std::filesystem::path turned_map = folder.write(
      "map.yaml", fmt::format("{{image: '{}', resolution: 0.05, origin: [1, -2, 0.15], negate: 0, "
                              "occupied_thresh: 0.65, free_thresh: 0.196}}",
                              test::source_file("scenarios/maps/workshop.png").string()));
  scenario::Scenario scenario = test::load_text(
      lidar_robot,
      {"map=" + turned_map.string(), "start={x: 3, y: 7}",
       "lidar={range: 9, field_of_view: 360 deg, beams: 679, mount: {x: 0.3, y: -0.1, heading: 2}}",
       ("obstacles=[{circle: {x: 15, y: 7, radius: 0.6}}, "
        "{polygon: [[20, 4], [24, 4], [24, 7], [23, 7], [23, 5], [20, 5]]}]"),
       ("sim.obstacles=[{circle: {x: 10, y: 12, radius: 0.8}, velocity: {x: 0.5}}, "
        "{polygon: [[25, 10], [26, 12], [27, 10]], velocity: {x: -0.2, y: 0.1}}]")});
  Lidar lidar(scenario);
  test::Random random(3);
  int hits = 0;
  int misses = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const double time = random.uniform(0, 20);
    const Pose pose{{random.uniform(1, 31), random.uniform(1, 19)}, random.uniform(-pi, pi)};
    const auto distance = [&](Vec2 point) {
      double least = scenario.obstacles->exact_distance(point);
      for (const auto& hidden : scenario.sim.obstacles) {
        const map::Shape shape{hidden.corners, hidden.radius};
        least = std::min(least, shape.distance(point - time * hidden.velocity));
      }
      return least;
    };
    const Vec2 ahead = unit_vector(pose.heading);
    const Vec2 origin = pose.position + 0.3 * ahead - 0.1 * left_of(ahead);
    const Scan& scan = lidar.scan(pose, time);
    ASSERT_EQ(scan.ranges.size(), 679U);
    for (int beam = 0; beam < 679; beam += 7) {
      const Vec2 along = unit_vector(pose.heading + 2 - pi + 2 * pi * beam / 679);
      const double expected = marched_range(distance, origin, along, 9);
      if (expected == 0) {
        ASSERT_EQ(scan.ranges[beam], -unlimited);
      } else if (expected == unlimited) {
        ASSERT_EQ(scan.ranges[beam], unlimited);
        ++misses;
      } else {
        ASSERT_NEAR(scan.ranges[beam], expected, 1e-4) << "trial " << trial << ", beam " << beam;
        ++hits;
      }
    }
  }
  EXPECT_GT(hits, 2000);
  EXPECT_GT(misses, 500);
}

TEST(SimulatedLidar, HasTheStatedNoiseWhichRepeatsWithTheSeed) {
  const auto ranges = [](int seed) {
    const scenario::Scenario scenario =
        test::load_text(lidar_robot, {"sim.range_noise=0.03", fmt::format("seed={}", seed),
                                      "lidar={field_of_view: 1 deg, beams: 4000}",
                                      "obstacles=[{polygon: [[5, -9], [6, 0], [5, 9]]}]"});
    Lidar lidar(scenario);
    const Scan& scan = lidar.scan({}, 0);
    return std::vector(scan.ranges.begin(), scan.ranges.end());
  };
  double squares = 0;
  for (const float range : ranges(1)) squares += (range - 5) * (range - 5);
  EXPECT_NEAR(std::sqrt(squares / 4000), 0.03, 0.001);
  EXPECT_EQ(ranges(1), ranges(1));
  EXPECT_NE(ranges(1), ranges(2));
}

TEST(SimulatedLidar, KeepsItsRateBetweenTicksUntilItFails) {
  const scenario::Scenario scenario =
      test::load_text(lidar_robot, {"lidar.rate=15", "sim.lidar_fails_at=2"});
  Lidar lidar(scenario);
  int scans = 0;
  for (int tick = 0; tick < 200; ++tick) {
    if (!lidar.is_due(tick / 50.0)) continue;
    lidar.scan({}, tick / 50.0);
    ++scans;
  }
  EXPECT_EQ(scans, 30);
}

/// The body of `lidar_robot` goes east from the origin, and its speed changes by `acceleration`.
std::optional<metrics::Contact> contact_with(const std::string& obstacle, double speed,
                                             double acceleration = 0, double yaw_rate = 0) {
  const scenario::Scenario scenario = test::load_text(
      lidar_robot, {"sim.obstacles=[{circle: {x: 90, y: 9, radius: 1}}, " + obstacle + "]"});
  HiddenObstacles hidden(scenario);
  for (int tick = 0; tick <= 150; ++tick) {
    const double time = tick / 50.0;
    const Pose pose{{speed * time + acceleration * time * time / 2, 0}, yaw_rate * time};
    hidden.add({time, {.pose = pose, .speed = speed + acceleration * time}},
               acceleration < 0 ? 0 : speed);
  }
  return hidden.contact();
}

TEST(HiddenObstacles, TellWhoRanIntoWhom) {
  const auto walker = [](double x, double y, double east, double north) {
    return fmt::format("{{circle: {{x: {}, y: {}, radius: 0.2}}, velocity: {{x: {}, y: {}}}}}", x,
                       y, east, north);
  };
  struct Case {
    std::optional<metrics::Contact> contact;
    Kind kind;
    double time;
    std::string_view reason;
  };
  for (const auto& [contact, kind, time, reason] : std::vector<Case>{
           {contact_with(walker(2, 0, 0, 0), 1), Kind::moved_into, 1.3,
            "moved into sim.obstacles.1"},
           {contact_with(walker(3, 0, -1, 0), 1), Kind::moved_into, 1.15, "at 1.00 m/s"},
           {contact_with(walker(3.2, 0, -1.6, 0), 1, -0.2), Kind::moved_into, 1, "while it braked"},
           {contact_with(walker(0, 2, 0, -1), 0), Kind::hit_while_standing, 1.5, "the standing"},
           {contact_with(walker(1.4, 2, 0, -1), 1), Kind::hit_while_passing, 1.5, "the passing"},
           {contact_with(walker(-2, 0, 2, 0), 1), Kind::hit_while_passing, 1.3, "not toward it"},
           {contact_with(walker(1.3, 2, 0, -1), 1, -0.2), Kind::hit_while_braking, 1.5, "braking"},
           {contact_with(walker(-2, 0, 0.3, 0), -1), Kind::moved_into, 1, "moved into"}}) {
    ASSERT_TRUE(contact) << reason;
    EXPECT_EQ(contact->kind, kind) << reason;
    EXPECT_NEAR(contact->time, time, 1e-3) << reason;
    EXPECT_EQ(contact->obstacle, 1U);
    EXPECT_THAT(describe_contact(*contact), HasSubstr(std::string(reason)));
  }
  // A turn in place swings the nose toward one walker, and away from the other.
  EXPECT_EQ(contact_with(walker(0.3, 1, 0, -1), 0, 0, 0.3).value().kind, Kind::moved_into);
  EXPECT_EQ(contact_with(walker(0.3, 1, 0, -1), 0, 0, -0.3).value().kind, Kind::hit_while_passing);
}

TEST(HiddenObstacles, TouchBetweenTicksToo) {
  // At the ticks it is 1 m to either side of the vehicle.
  const auto shot = [](double x) {
    return fmt::format("{{circle: {{x: {}, y: 21, radius: 0.01}}, velocity: {{y: -100}}}}", x);
  };
  EXPECT_NEAR(contact_with(shot(0.505), 0).value().time, 0.207, 1e-3);
  EXPECT_FALSE(contact_with(shot(0.515), 0));
}

TEST(LidarKeys, AreRefusedWithARemedy) {
  for (const auto& [assignment, message] : std::vector<std::pair<std::string, std::string>>{
           {"lidar.rate=2", "choose at least 2.1 Hz"},
           {"rate=2", "raise the scenario's rate"},
           {"lidar.field_of_view=270", "deg"},
           {"lidar.range=300", "raise lidar.resolution"},
           {"lidar.range_noise=0.1", "belongs in sim"},
           {"blocked_timeout=5", "belongs in mission"},
           {"mission.blocked_timeout=0", "blocked_timeout"},
           {"obstacles=[{circle: {x: 5, y: 2, radius: 1}, velocity: {x: 1}}]", "sim.obstacles"},
           {"sim.obstacles=[{circle: {x: 0.6, y: 0, radius: 0.2}}]", "touches this obstacle"},
           {"sim.obstacles=[{circle: {x: 6, y: 0, radius: 1}, velocity: 2}]", "velocity"},
           {"vehicle={type: fixed_wing, limits: {min_speed: 15, max_speed: 25}}", "an aircraft"}}) {
    EXPECT_THAT(
        test::input_error([&, &change = assignment] { test::load_text(lidar_robot, {change}); }),
        HasSubstr(message));
  }
}

TEST(LidarKeys, WarnWhereTheyHaveNoEffect) {
  const auto warnings = [](const std::vector<std::string>& assignments) {
    return test::load_text(plain_car, assignments).warnings;
  };
  using testing::ElementsAre;
  EXPECT_THAT(warnings({"lidar.rate=10"}), ElementsAre(HasSubstr("clearance is missing")));
  EXPECT_THAT(warnings({"sim.obstacles=[{circle: {x: 5, y: 0, radius: 1}}]"}),
              ElementsAre(HasSubstr("clearance is missing"), HasSubstr("drives into them")));
  for (const char* key :
       {"sim.range_noise=0.1", "sim.lidar_fails_at=3", "mission.blocked_timeout=4"})
    EXPECT_THAT(warnings({key}), ElementsAre(HasSubstr("no effect without a lidar")));
}

TEST(LidarKeys, ComeBackFromTheirDescription) {
  const scenario::Scenario first = test::load_text(
      lidar_robot, {"lidar.mount.x=0.2", "mission.blocked_timeout=7", "sim.lidar_fails_at=3",
                    "sim.obstacles=[{polygon: [[4, 0], [5, 0], [5, 1]], velocity: {y: -0.5}}]"});
  const scenario::Scenario again = test::load_text(config::to_yaml(describe(first)));
  EXPECT_THAT(again.warnings, testing::IsEmpty());
  EXPECT_EQ(again.lidar.value().mount.position.x, 0.2);
  EXPECT_EQ(again.blocked_timeout, 7);
  EXPECT_EQ(again.sim.lidar_fails_at, 3);
  EXPECT_EQ(again.sim.range_noise, 0);
  EXPECT_TRUE(again.sim.obstacle_guard);
  ASSERT_EQ(again.sim.obstacles.size(), 1U);
  EXPECT_EQ(again.sim.obstacles[0].corners, first.sim.obstacles[0].corners);
  EXPECT_EQ(again.sim.obstacles[0].velocity, (Vec2{0, -0.5}));
}

}  // namespace
}  // namespace vfnav::sim
