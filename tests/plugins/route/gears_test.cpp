// Reversing and turning in place on open ground.
#include "missions.hpp"
#include "motion/reeds_shepp.hpp"
#include "route/gears/connections.hpp"

namespace vfnav {
namespace {

const std::string reverses = "vehicle.limits.max_reverse_speed=1";

const std::string differential_drive = R"(
vehicle: {type: unicycle, track: 0.3, turn_in_place: true, limits: {max_speed: 0.5}}
field: route
law: precise
mission: {loops: 1}
)";

test::Drive drive_with_gears(const std::string& vehicle, const std::vector<std::string>& settings) {
  test::Drive run = test::drive(test::load_text(vehicle, settings));
  EXPECT_EQ(run.summary.outcome, Outcome::arrived) << settings.back() << run.summary.reason;
  return run;
}

std::string goal_at(const Pose& pose) {
  return test::waypoints_at({pose.position}, fmt::format(", heading: {}", pose.heading));
}

/// Such as "FRF", from the motion itself. T is a turn in place.
std::string gears_of(const test::Drive& run) {
  std::string gears;
  for (std::size_t tick = 1; tick < run.motions.size(); ++tick) {
    const Pose& from = run.motions[tick - 1].pose;
    const Pose& to = run.motions[tick].pose;
    const double ahead = dot(to.position - from.position, unit_vector(from.heading));
    const bool turns = std::abs(wrap_angle(to.heading - from.heading)) > 0.01;
    if (std::abs(ahead) < 1e-4 && !turns) continue;
    const char gear = std::abs(ahead) < 1e-4 ? 'T' : ahead > 0 ? 'F' : 'R';
    if (!gears.ends_with(gear)) gears += gear;
  }
  return gears;
}

TEST(Connections, EndOnTheGoalAndSteerWithinTheLimitsBetweenStops) {
  test::Random random = test::family(1);
  int count = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const route::PlanSettings steering{1, random.log_uniform(1, 10)};
    const route::GearCosts costs{.reverse = 1.5, .turn = trial % 2 == 0 ? unlimited : 1, .cusp = 1};
    const auto state = [&] {
      const Pose pose = random.pose(3);
      const std::array<std::optional<Gear>, 3> gears{Gear::forward, Gear::reverse, std::nullopt};
      return route::DriveState{{pose.position, unit_vector(pose.heading), random.uniform(-1, 1)},
                               gears.at(static_cast<std::size_t>(random.uniform(0, 3)))};
    };
    const route::DriveState from = state();
    const route::DriveState to = state();
    route::Connections connections(from, to, steering, costs);
    while (const auto steps = connections.next(unlimited)) {
      ++count;
      const route::PathPoint end = end_of(from.point, *steps);
      ASSERT_LT(norm(end.position - to.point.position) + norm(end.tangent - to.point.tangent),
                1e-7);
      const route::Step* before = nullptr;
      for (const route::Step& step : *steps) {
        ASSERT_LE(std::abs(step.end_curvature), 1 + 1e-9);
        ASSERT_LE(std::abs(step.end_curvature - step.start_curvature),
                  steering.sharpness * step.length + 1e-9);
        if (before != nullptr && before->gear == step.gear) {
          ASSERT_NEAR(step.start_curvature, before->end_curvature, 1e-9);
        }
        before = &step;
      }
    }
  }
  EXPECT_GT(count, 200 * 10);
}

TEST(Reversing, ReachesNearbyPosesAlmostByTheShortestWay) {
  constexpr int trials = 40;
  test::Random random = test::family(2);
  double ratios = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Pose goal = random.pose(3.5 * test::car_radius);
    const test::Drive run = drive_with_gears(test::ideal_car, {reverses, goal_at(goal)});
    EXPECT_EQ(run.summary.plans.size(), 1) << goal_at(goal);
    EXPECT_LE(gears_of(run).size(), 3) << goal_at(goal);
    ratios +=
        run.summary.metrics.path_length / motion::reeds_shepp_length({}, goal, test::car_radius);
  }
  EXPECT_LT(ratios / trials, 1.2);
}

TEST(Reversing, PrefersToDriveForwardAsTheCostsSay) {
  const auto gears_to = [](double x, const std::string& cost) {
    return gears_of(drive_with_gears(test::ideal_car, {reverses, cost, goal_at({{x, 0}, 0})}));
  };
  EXPECT_EQ(gears_to(-4, "field.reverse_cost=1.5"), "R");
  EXPECT_EQ(gears_to(-4, "field.reverse_cost=10"), "F");
  EXPECT_THAT(gears_to(-60, "field.reverse_cost=1.5"), testing::HasSubstr("F"));
  EXPECT_EQ(gears_to(-60, "field.reverse_cost=1"), "R");

  const std::string turned_round = goal_at({{}, pi});
  EXPECT_EQ(gears_of(drive_with_gears(test::ideal_car, {reverses, turned_round})), "FRF");
  EXPECT_EQ(
      gears_of(drive_with_gears(test::ideal_car, {reverses, "field.cusp_cost=9", turned_round})),
      "F");
}

TEST(Reversing, MendsANearMissWithoutALoop) {
  test::Random random = test::family(3);
  for (int trial = 0; trial < 8; ++trial) {
    std::vector<std::string> settings = test::typical_response(random);
    const double aside = random.uniform(0.06, 0.2) * (trial % 2 == 0 ? 1 : -1);
    settings.insert(settings.end(), {reverses, fmt::format("start.speed={}", trial < 4 ? 0 : 0.4),
                                     goal_at({{random.uniform(-0.2, 0.2), aside}, 0})});
    const test::Drive run = drive_with_gears(test::ideal_car, settings);
    for (const metrics::Motion& motion : run.motions) {
      ASSERT_LT(std::abs(motion.pose.heading), 45 * degree) << settings.back();
    }
  }
}

TEST(Reversing, BrakesBeforeItsFirstCusp) {
  const test::Drive run =
      drive_with_gears(test::ideal_car, {reverses, "vehicle.limits.max_acceleration=0.5",
                                         "start.speed=2", goal_at({{0.5, 0.5}, pi})});
  EXPECT_EQ(run.summary.plans.size(), 1);
}

TEST(Reversing, SavesTheLoopsOfASeriesAndOfAJoin) {
  const auto expect_shorter = [](const std::string& mission, double most) {
    const test::Drive run = drive_with_gears(test::ideal_car, {reverses, mission});
    EXPECT_LT(run.summary.metrics.path_length, most) << mission;
    EXPECT_GT(drive_with_gears(test::ideal_car, {mission}).summary.metrics.path_length, most + 3);
  };
  expect_shorter(test::waypoints_at({{3, 0}, {2, 0}, {5, 0}}), 7.5);
  expect_shorter(test::waypoints_at({{-1, 0}, {3, 0}, {6, 0}}, ", heading: 0, speed: 1"), 10);
  expect_shorter("mission.path={points: [[-2, 0], [-1, 0.3], [0, 1]]}", 7);
}

TEST(TurningInPlace, IsUsedAtTheStartAndAtTheGoal) {
  const test::Drive run = drive_with_gears(differential_drive, {goal_at({{-3, 0}, 0})});
  EXPECT_EQ(gears_of(run), "TFT");
  EXPECT_NEAR(run.summary.metrics.path_length, 3, 0.01);
  EXPECT_EQ(gears_of(drive_with_gears(differential_drive, {goal_at({{0.01, 0.01}, 2})})), "T");
  EXPECT_EQ(gears_of(drive_with_gears(differential_drive, {goal_at({{3, 0.3}, 0})})), "F");
  EXPECT_EQ(gears_of(drive_with_gears(differential_drive, {test::waypoints_at({{-2, 0}, {0, 0}})})),
            "TFTF");
}

TEST(TurningInPlace, FollowsRowsThatAreCloserThanItsTurningCircle) {
  test::Random random = test::family(4);
  for (const int points_per_row : {1, 1, 1, 40}) {
    const double length = random.uniform(1, 3);
    const double pitch = random.uniform(0.08, 0.3);
    const int rows = static_cast<int>(random.uniform(3, 13));
    std::string path = "mission.path={points: [";
    for (int row = 0; row < rows; ++row) {
      for (int point = 0; point <= points_per_row; ++point) {
        const double x = length * point / points_per_row;
        path += fmt::format("[{}, {}],", row % 2 == 0 ? x : length - x, row * pitch);
      }
    }
    const test::Drive run = drive_with_gears(differential_drive, {path + "]}"});
    EXPECT_NEAR(run.summary.metrics.path_length, rows * length + (rows - 1) * pitch, 0.02);
    EXPECT_EQ(std::ranges::count(gears_of(run), 'T'), 2 * (rows - 1));
  }
}

TEST(TurningInPlace, DrivesTheLapsOfAClosedPathWithCorners) {
  const test::Drive run = drive_with_gears(
      differential_drive,
      {"mission.loops=2", "mission.path={closed: true, points: [[0, 0], [2, 0], [2, 1], [0, 1]]}"});
  EXPECT_NEAR(run.summary.metrics.path_length, 12, 0.02);
}

}  // namespace
}  // namespace vfnav
