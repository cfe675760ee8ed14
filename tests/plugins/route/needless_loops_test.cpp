// How often `route` drives a needless loop, over seeded families of curves and of nearby goals.
#include <iostream>

#include "missions.hpp"
#include "motion/arc.hpp"
#include "motion/dubins.hpp"

namespace vfnav {
namespace {

using test::car_radius;
using test::family;
using test::ideal_car;

struct Curve {
  std::string waypoints;
  double length = 0;
};

/// Its curvature wanders within 80% of the car's limit. The waypoints are `spacing` apart along it.
Curve drivable_curve(test::Random& random, double spacing, const std::string& more_keys) {
  const int count = std::max(5, static_cast<int>(random.uniform(20, 50) / spacing));
  const double most = random.uniform(0.1, 0.8) / car_radius;
  const std::array waves{random.uniform(0.1, 0.3), random.uniform(0.3, 0.6),
                         random.uniform(-pi, pi)};
  Curve curve{.waypoints = "mission.waypoints=["};
  Pose pose;
  for (int index = 1; index <= count; ++index) {
    constexpr int steps = 50;
    for (int step = 0; step < steps; ++step, curve.length += spacing / steps) {
      const double s = curve.length;
      const double curvature =
          most * (0.6 * std::sin(waves[0] * s) + 0.4 * std::sin(waves[1] * s + waves[2]));
      pose = motion::along_arc(pose, spacing / steps, curvature * spacing / steps);
    }
    curve.waypoints += fmt::format("{{x: {:.4f}, y: {:.4f}{}}},", pose.position.x, pose.position.y,
                                   index < count ? more_keys : "");
  }
  curve.waypoints += "]";
  return curve;
}

/// Gives the worst ratio of the driven length to the curve's.
double drive_curves(unsigned number, int count, bool lagging, const std::string& more_keys,
                    double most = 1.05) {
  test::Random random = family(number);
  double worst = 0;
  for (int trial = 0; trial < count; ++trial) {
    const double spacing = random.log_uniform(0.3, 6);
    const Curve curve = drivable_curve(random, spacing, more_keys);
    std::vector<std::string> settings =
        lagging ? test::typical_response(random) : std::vector<std::string>();
    settings.push_back(curve.waypoints);
    const metrics::Summary summary = test::drive(test::load_text(ideal_car, settings)).summary;
    const double ratio = summary.metrics.path_length / curve.length;
    EXPECT_EQ(summary.outcome, Outcome::arrived) << trial << ": " << summary.reason;
    EXPECT_EQ(summary.metrics.saturation_time, 0) << trial;
    EXPECT_LE(ratio, most) << trial << ": " << testing::PrintToString(settings);
    worst = std::max(worst, ratio);
  }
  return worst;
}

TEST(DrivableCurves, AreDrivenWithoutADetourByTheIdealCar) {
  std::cout << "worst length ratio " << drive_curves(1, 100, false, ", speed: 1.5") << '\n';
}

TEST(DrivableCurves, AreDrivenWithoutADetourByTheTypicalCar) {
  std::cout << "worst length ratio " << drive_curves(2, 100, true, ", speed: 1.5") << '\n';
}

TEST(DrivableCurves, AreDrivenWithinAStatedRadiusOfEveryPoint) {
  // Keeping to the straight legs through exact corners is longer than the curve that gave them.
  drive_curves(3, 20, false, ", speed: 1, radius: 0.05", 1.15);
  drive_curves(4, 20, true, ", speed: 1, radius: 0.15", 1.15);
}

TEST(DrivableCurves, MayEndInTheMiddleOfATurn) {
  drive_curves(103, 7, false, ", speed: 1, radius: 0.05", 1.15);
}

TEST(DrivableCurves, MayHaveAPointAtTheEdgeOfThoseThatCountAtOnce) {
  test::Random random = family(8);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<std::string> settings = test::typical_response(random);
    settings.emplace_back("mission.waypoints=[{x: 1.301, y: 0, speed: 1}, {x: 5, y: 0}]");
    const metrics::Summary summary = test::drive(test::load_text(ideal_car, settings)).summary;
    EXPECT_EQ(summary.outcome, Outcome::arrived) << summary.reason;
  }
}

TEST(DrivableCurves, AreDrivenWithAStopAtEveryPoint) { drive_curves(5, 10, false, ""); }

struct NearbyGoals {
  int looped = 0;
  int arrived = 0;
  int at_first_approach = 0;
};

/// Goals within 8 m that a Dubins path reaches directly, with a tenth of the curvature in reserve.
NearbyGoals drive_to_nearby_goals(unsigned number, int count, bool lagging) {
  test::Random random = family(number);
  NearbyGoals result;
  for (int trial = 0; trial < count;) {
    const double distance = random.uniform(0.3, 8);
    const Pose goal{distance * unit_vector(random.uniform(-pi, pi)), random.uniform(-pi, pi)};
    const double direct = motion::dubins_length({}, goal, car_radius / 0.9);
    if (direct >= 1.3 * distance) continue;
    ++trial;
    std::vector<std::string> settings =
        lagging ? test::typical_response(random) : std::vector<std::string>();
    settings.push_back(fmt::format("mission.waypoints=[{{x: {}, y: {}, heading: {}}}]",
                                   goal.position.x, goal.position.y, goal.heading));
    const metrics::Summary summary = test::drive(test::load_text(ideal_car, settings)).summary;
    const bool arrived = summary.outcome == Outcome::arrived;
    EXPECT_TRUE(arrived) << summary.reason << testing::PrintToString(settings);
    result.looped += summary.metrics.path_length > direct + pi * car_radius ? 1 : 0;
    result.arrived += arrived ? 1 : 0;
    result.at_first_approach += arrived && summary.waypoints[0].approaches == 1 ? 1 : 0;
  }
  std::cout << fmt::format("of {}: {} looped, {} arrived, {} at the first approach\n", count,
                           result.looped, result.arrived, result.at_first_approach);
  return result;
}

TEST(NearbyGoals, TheIdealCarLoopsForAtMostOneInAHundred) {
  const NearbyGoals result = drive_to_nearby_goals(6, 400, false);
  EXPECT_LE(result.looped, 4);
  EXPECT_EQ(result.at_first_approach, 400);
}

TEST(NearbyGoals, TheTypicalCarLoopsForAtMostFiveInAHundred) {
  const NearbyGoals result = drive_to_nearby_goals(7, 400, true);
  EXPECT_LE(result.looped, 20);
  EXPECT_GE(result.at_first_approach, 392);
}

TEST(NearbyGoals, AToleranceThatIsTinyBesideTheTurningRadiusIsLeftForFeedback) {
  const test::Drive drive = test::drive(test::load_text(
      ideal_car, {"vehicle={type: unicycle, limits: {max_speed: 60.98882, max_yaw_rate: 1.909955, "
                  "min_turn_radius: 72.17128}}",
                  "start.heading=0.5552673", "mission.approaches=1",
                  "mission.waypoints=[{x: 236.73912, y: 0, heading: 1.2306537}]"}));
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << drive.summary.reason;
}

}  // namespace
}  // namespace vfnav
