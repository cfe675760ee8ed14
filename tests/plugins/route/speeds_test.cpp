// The speeds of waypoints, as the vehicle drives them.
#include "missions.hpp"

namespace vfnav {
namespace {

/// The highest true speed on the leg to `waypoint`.
double fastest_to(const test::Drive& drive, int waypoint) {
  double fastest = 0;
  for (std::size_t tick = 1; tick < drive.motions.size(); ++tick) {
    if (drive.decisions[tick - 1].waypoint == waypoint)
      fastest = std::max(fastest, drive.motions[tick].speed);
  }
  return fastest;
}

TEST(WaypointSpeeds, BetweenTwoTheHigherIsTheLimit) {
  test::Random random = test::family(20);
  for (int trial = 0; trial < 30; ++trial) {
    const std::array speeds{random.uniform(0.3, 1.5), random.uniform(0.3, 1.5),
                            random.uniform(0.3, 1.5)};
    const test::Drive drive = test::drive(
        test::load_text(test::ideal_car,
                        {trial % 3 == 0 ? "field=ft_c2vf" : "field=route",
                         fmt::format("mission.waypoints=[{{x: 20, y: 0, speed: {}}}, {{x: 40, y: "
                                     "5, speed: {}}}, {{x: 60, y: 0, speed: {}}}, {{x: 80, y: 0}}]",
                                     speeds[0], speeds[1], speeds[2])}));
    ASSERT_EQ(drive.summary.outcome, Outcome::arrived);
    EXPECT_NEAR(fastest_to(drive, 0), 2, 1e-9);
    for (const int leg : {1, 2}) {
      // A waypoint counts 5 cm early, where the vehicle may still be slowing down for it.
      const double limit = std::max(speeds.at(leg - 1), speeds.at(leg));
      EXPECT_THAT(
          fastest_to(drive, leg),
          testing::AllOf(testing::Ge(limit - 1e-9), testing::Le(std::sqrt(limit * limit + 0.11))))
          << trial;
    }
    for (const auto& decision : drive.decisions) {
      if (decision.arrival && decision.arrival->waypoint < 3) {
        EXPECT_NEAR(decision.state.speed, speeds.at(decision.arrival->waypoint), 0.2) << trial;
      }
    }
  }
}

TEST(WaypointSpeeds, MaxSpeedHoldsForEveryFieldAndLaw) {
  for (const char* field : {"field=route", "field=ft_c2vf"}) {
    for (const char* law : {"law=precise", "law=saturation_free"}) {
      const test::Drive drive = test::drive(
          test::load_text(test::ideal_car, {field, law,
                                            "mission.waypoints=[{x: 30, y: 0, speed: 0.4}, {x: 60, "
                                            "y: 0, max_speed: 0.6}, {x: 90, y: 0}]"}));
      EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
      EXPECT_THAT(fastest_to(drive, 1), testing::AllOf(testing::Gt(0.5), testing::Le(0.6)))
          << field << law;
      EXPECT_GT(fastest_to(drive, 2), 1.5);
    }
  }
}

TEST(WaypointSpeeds, ALaggingCarHasSlowedDownWhenASlowLegBegins) {
  test::Random random = test::family(21);
  std::vector<std::string> settings = test::typical_response(random);
  settings.emplace_back(
      "mission.waypoints=[{x: 30, y: 0, speed: 2}, {x: 40, y: 0, max_speed: 0.5}]");
  const test::Drive drive = test::drive(test::load_text(test::ideal_car, settings));
  EXPECT_EQ(drive.summary.outcome, Outcome::arrived);
  EXPECT_LT(fastest_to(drive, 1), 0.65);
}

TEST(WaypointSpeeds, AMaxSpeedBelowTheSpeedIsRefused) {
  EXPECT_THAT(
      test::input_error([] {
        test::load_text(test::ideal_car,
                        {"mission.waypoints=[{x: 9, y: 0, speed: 1, max_speed: 0.5}]"});
      }),
      testing::HasSubstr("max_speed 0.5 is below the 1 m/s at which this waypoint is passed"));
}

}  // namespace
}  // namespace vfnav
