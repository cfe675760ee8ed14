// Parking, and problems among obstacles that the planner must not give up on.
#include "missions.hpp"
#include "support/parking_cases.hpp"

namespace vfnav {
namespace {

const std::string disc_robot = R"(
vehicle: {type: ackermann, wheelbase: 0.35, clearance: 0.45, limits: {max_speed: 2, min_turn_radius: 1}}
field: route
law: precise
)";

std::string block(Vec2 low, Vec2 high) {
  return fmt::format("{{polygon: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]]}},", low.x, low.y,
                     high.x, high.y);
}

/// "obstacles=[...]": walls around a room from (0, 0) to `size`, and `inside`.
std::string room(Vec2 size, const std::string& inside = "") {
  return "obstacles=[" + block({-1, -1}, {size.x + 1, 0}) + block({-1, 0}, {0, size.y}) +
         block({-1, size.y}, size + Vec2{1, 1}) + block({size.x, 0}, size + Vec2{1, 0}) + inside +
         "]";
}

/// Two halves of 6 by 8 m.
std::string room_with_doorway(double middle, double width) {
  return room({12, 8}, block({5.9, 0}, {6.1, middle - width / 2}) +
                           block({5.9, middle + width / 2}, {6.1, 8}));
}

metrics::Summary drive_between(const Pose& start, const Pose& goal,
                               std::vector<std::string> settings) {
  settings.push_back(fmt::format("start={{x: {}, y: {}, heading: {}}}", start.position.x,
                                 start.position.y, start.heading));
  settings.push_back(
      test::waypoints_at({goal.position}, fmt::format(", heading: {}", goal.heading)));
  return test::drive(test::load_text(disc_robot, settings)).summary;
}

TEST(Parking, SucceedsInSeededLots) {
  for (const test::ParkingCase& lot : test::LotGenerator(1 + GTEST_FLAG_GET(random_seed)).lots(6)) {
    const metrics::Summary run = test::drive(test::load_text(lot.scenario())).summary;
    EXPECT_EQ(run.outcome, Outcome::arrived) << lot.name << run.reason;
    EXPECT_EQ(run.plans.size(), 1) << lot.name;
  }
}

/// The bay fits only the body as it is, and not its mirror image or the body turned round.
TEST(Parking, KnowsWhichSideOfTheBodyIsWhich) {
  const std::string bay = room({12, 8}, block({8, 0}, {12, 3.7}) + block({8, 5}, {12, 8}));
  for (const std::string reverse : {"0", "1"}) {
    const metrics::Summary run =
        drive_between({{3, 2}, 2}, {{10.5, 4}, 0},
                      {bay, "vehicle.clearance=null", "vehicle.limits.max_reverse_speed=" + reverse,
                       "vehicle.footprint=[[1.3, -0.2], [1.3, 0.9], [-0.1, 0.9], [-0.1, -0.2]]"});
    EXPECT_EQ(run.outcome, Outcome::arrived) << run.reason;
  }
}

TEST(Parking, LeavesOneTightSpaceForAnother) {
  const std::string kerb = room(
      {14, 4}, block({0, 0}, {2, 0.8}) + block({4.3, 0}, {9, 0.8}) + block({11.3, 0}, {14, 0.8}));
  const metrics::Summary run =
      drive_between({{2.6, 0.5}, 0}, {{9.6, 0.5}, 0},
                    {kerb, "vehicle.clearance=null", "vehicle.limits.max_reverse_speed=1",
                     "vehicle.footprint={front: 1.4, rear: 0.3, width: 0.7}"});
  EXPECT_EQ(run.outcome, Outcome::arrived) << run.reason;
}

TEST(TightPlaces, TheMarginShrinksForADoorway) {
  test::Random random = test::family(5);
  for (int trial = 0; trial < 4; ++trial) {
    const Pose start{{random.uniform(2, 3), random.uniform(3, 5)}, random.uniform(-1, 1)};
    const Pose goal{{random.uniform(9, 10), random.uniform(3, 5)}, random.uniform(-1, 1)};
    const std::string walls = room_with_doorway(random.uniform(2, 6), random.uniform(0.96, 1.1));
    const metrics::Summary run = drive_between(start, goal, {walls});
    EXPECT_EQ(run.outcome, Outcome::arrived) << walls << run.reason;
  }
}

TEST(TightPlaces, ALapLeadsToAGoalJustBehind) {
  test::Random random = test::family(6);
  for (int trial = 0; trial < 2; ++trial) {
    const Vec2 size{random.uniform(40, 80), random.uniform(20, 40)};
    const double width = random.uniform(2, 2.6);
    const metrics::Summary run =
        drive_between({{12, width / 2}, 0}, {{8, width / 2}, 0},
                      {room(size, block({width, width}, size - Vec2{width, width}))});
    EXPECT_EQ(run.outcome, Outcome::arrived) << run.reason;
    EXPECT_LT(run.metrics.path_length, 2 * (size.x + size.y));
  }
}

TEST(TightPlaces, AStartInsideTheClearanceIsLeftWithoutGettingCloser) {
  test::Random random = test::family(7);
  for (int trial = 0; trial < 6; ++trial) {
    const Pose start{{2, random.uniform(0.36, 0.449)}, random.uniform(0, 1.5)};
    const metrics::Summary run = drive_between(start, {{9, 4}, 0}, {room({12, 8})});
    EXPECT_EQ(run.outcome, Outcome::arrived) << run.reason;
    EXPECT_GT(run.min_clearance, start.position.y - 1e-3);
  }
  EXPECT_EQ(drive_between({{2, 0.42}, -0.3}, {{9, 4}, 0}, {room({12, 8})}).outcome,
            Outcome::unreachable);
}

TEST(TightPlaces, ARobotThatFacesAWallBacksOffOrTurnsInPlace) {
  test::Random random = test::family(8);
  for (int trial = 0; trial < 4; ++trial) {
    const Pose start{{random.uniform(11.3, 11.5), 4}, random.uniform(-0.5, 0.5)};
    const Pose goal{{2, 2}, random.uniform(-pi, pi)};
    const std::string walls = room_with_doorway(6, 1.5);
    const std::string gear = trial % 2 == 0
                                 ? "vehicle.limits.max_reverse_speed=1"
                                 : "vehicle={type: unicycle, turn_in_place: true, clearance: 0.45}";
    EXPECT_EQ(drive_between(start, goal, {walls}).outcome, Outcome::unreachable);
    const metrics::Summary run = drive_between(start, goal, {walls, gear});
    EXPECT_EQ(run.outcome, Outcome::arrived) << run.reason;
  }
}

TEST(TightPlaces, ABodyThatCannotTakeTheCornerIsRefused) {
  const metrics::Summary run =
      drive_between({{2, 0.6}, 0}, {{11.4, 5}, pi / 2},
                    {room({12, 10}, block({0, 1.2}, {10.8, 10})), "vehicle.clearance=null",
                     "vehicle.limits.max_reverse_speed=1",
                     "vehicle.footprint={front: 2.5, rear: 0.5, width: 0.8}"});
  EXPECT_EQ(run.outcome, Outcome::unreachable);
  EXPECT_THAT(run.reason, testing::HasSubstr("vehicle.footprint"));
}

}  // namespace
}  // namespace vfnav
