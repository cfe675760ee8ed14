#include <gmock/gmock.h>

#include "config/yaml.hpp"
#include "support/support.hpp"

namespace vfnav::control {
namespace {

const std::string climbing_flight = R"(
vehicle: {type: fixed_wing, limits: {max_climb_rate: 1.5}}
field: ft_c2vf
law: saturation_free
timeout: 2000
start: {altitude: 100}
mission:
  waypoints:
    - {x: 1500, y: 0, heading: 0, altitude: 160}
    - {x: 1500, y: 1500, heading: 180 deg}
    - {x: 0, y: 1500, heading: 180 deg, altitude: 80}
  tolerance: {position: 2, heading: 3 deg}
)";

TEST(Climb, ReachesEachAltitudeWithinTheLimitAndKeepsItWhereNoneIsGiven) {
  const auto loaded = test::load_text(config::to_yaml(describe(test::load_text(climbing_flight))));
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
  const test::Drive flight = test::drive(loaded);
  ASSERT_EQ(flight.summary.outcome, Outcome::arrived);
  EXPECT_EQ(flight.motions.front().altitude, 100);

  double fastest = 0;
  std::vector<double> at_arrival;
  for (std::size_t tick = 1; tick < flight.motions.size(); ++tick) {
    const double altitude = flight.motions[tick].altitude;
    fastest = std::max(fastest, std::abs(altitude - flight.motions[tick - 1].altitude) * 50);
    if (flight.decisions[tick].arrival) at_arrival.push_back(altitude);
  }
  EXPECT_NEAR(fastest, 1.5, 1e-9);
  EXPECT_THAT(at_arrival, testing::ElementsAre(160, 160, 80));
  EXPECT_EQ(flight.summary.waypoints[0].altitude_error, 0);
  EXPECT_FALSE(flight.summary.waypoints[1].altitude_error);
}

TEST(Climb, AnAircraftGoesRoundUntilItIsLevelWithTheWaypoint) {
  for (const auto& [field, law] : {std::pair("field=ft_c2vf", "law=saturation_free"),
                                   std::pair("field=route", "law=precise")}) {
    const auto loaded = test::load_text(
        climbing_flight,
        {"mission.waypoints=[{x: 500, y: 0, heading: 0, altitude: 700}]", field, law});
    EXPECT_THAT(loaded.warnings, testing::ElementsAre(testing::HasSubstr("circles until")));
    const metrics::Summary summary = test::drive(loaded).summary;
    ASSERT_EQ(summary.outcome, Outcome::arrived);
    EXPECT_GT(summary.metrics.time, (600 - 5) / 1.5);
    EXPECT_LE(summary.waypoints[0].altitude_error, 5);
  }
}

TEST(Climb, AGroundVehicleHasNoAltitude) {
  const auto loaded = test::load_text(test::paper_scenario, {"mission.waypoints.0.altitude=50"});
  EXPECT_THAT(loaded.warnings, testing::ElementsAre(testing::HasSubstr("only an aircraft")));
  EXPECT_EQ(test::drive(loaded).summary.outcome, Outcome::arrived);
}

}  // namespace
}  // namespace vfnav::control
