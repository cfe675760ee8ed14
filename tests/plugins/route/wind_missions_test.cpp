// Missions that the wind makes hard.
#include "missions.hpp"

namespace vfnav {
namespace {

TEST(WindMissions, ALoiterCircleIsFlownAsNearlyAsTheWindAllows) {
  test::Random random = test::family(30);
  const test::ScratchFolder folder;
  for (int trial = 0; trial < 10; ++trial) {
    const double radius = trial == 0 ? 80 : random.uniform(70, 120);
    const Vec2 wind =
        trial == 0 ? Vec2{0, 8} : random.uniform(3, 10) * unit_vector(random.uniform(-pi, pi));
    std::string table = "x,y\n";
    for (int index = 0; index < 36; ++index) {
      table += fmt::format("{},{}\n", radius * std::sin(index * pi / 18),
                           radius * (1 - std::cos(index * pi / 18)));
    }
    const test::Drive drive = test::drive(test::load_text(
        test::small_plane,
        {"mission.path={closed: true, file: " + folder.write("circle.csv", table).string() + "}",
         "mission.loops=3", fmt::format("sim.wind={{east: {}, north: {}}}", wind.x, wind.y)}));
    SCOPED_TRACE(fmt::format("radius {}, wind {} {}", radius, wind.x, wind.y));
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
    EXPECT_EQ(drive.summary.metrics.saturation_time, 0);

    // At a constant bank, turning from one crosswind course to the other carries the aircraft this
    // far downwind. No closed flight is narrower, so it must leave the circle by half the excess.
    const double crab = std::asin(norm(wind) / 18);
    const double turn = test::plane_radius / 0.95;
    const double width = 2 * turn * std::cos(crab) + norm(wind) * (pi + 2 * crab) * turn / 18;
    const double unavoidable = std::max(0.0, width / 2 - radius);
    double middle_lap = 0;
    for (std::size_t tick = drive.motions.size() / 3; tick < 2 * drive.motions.size() / 3; ++tick) {
      middle_lap = std::max(
          middle_lap, std::abs(norm(drive.motions[tick].pose.position - Vec2{0, radius}) - radius));
    }
    EXPECT_LT(middle_lap, 1.3 * unavoidable + 4);
    EXPECT_LT(drive.summary.metrics.path_length, 3.1 * 2 * pi * (radius + unavoidable));
  }
}

TEST(WindMissions, AGoalDownwindIsReachedInAWindAboveTheAirspeed) {
  test::Random random = test::family(31);
  for (int trial = 0; trial < 20; ++trial) {
    const double wind = trial == 0 ? 22 : random.uniform(19, 24);
    const Vec2 goal = trial == 0
                          ? Vec2{600, 100}
                          : random.uniform(600, 1500) * unit_vector(random.uniform(-0.17, 0.17));
    const auto summary =
        test::drive(
            test::load_text(test::small_plane,
                            {test::waypoints_at({goal}, trial % 2 == 0 ? ", heading: 0" : ""),
                             "mission.tolerance={position: 5, heading: 5 deg}",
                             fmt::format("sim.wind.east={}", wind)}))
            .summary;
    EXPECT_EQ(summary.outcome, Outcome::arrived) << trial << summary.reason;
    EXPECT_LT(summary.metrics.path_length, 1.05 * norm(goal));
  }
}

}  // namespace
}  // namespace vfnav
