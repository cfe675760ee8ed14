// What a `hardware` block adds to `vehicle.response`.
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

const std::string car_with_vesc = R"(field: route
vehicle:
  type: ackermann
  wheelbase: 0.25
  limits: {max_speed: 1, min_turn_radius: 1}
law: precise
mission: {waypoints: [{x: 6, y: 3, heading: 0}]}
hardware:
  chassis: {type: vesc, device: /dev/null}
  pose: odometry
)";

TEST(RealResponse, AVescGivesItsDeadBandUnlessOneIsStated) {
  const auto loaded = [](const std::string& change) {
    return test::load_text(car_with_vesc, {change});
  };
  EXPECT_DOUBLE_EQ(loaded("mode=sim").response.dead_band, 900.0 / 4614);
  EXPECT_DOUBLE_EQ(loaded("hardware.chassis.erpm_gain=-9000").response.dead_band, 0.1);
  EXPECT_EQ(loaded("vehicle.response.dead_band=0.3").response.dead_band, 0.3);
  EXPECT_THAT(loaded("vehicle.response.dead_band=0.195").warnings, IsEmpty());
  EXPECT_THAT(loaded("vehicle.response.dead_band=0.1").warnings,
              ElementsAre(HasSubstr("hold a speed under 0.195 m/s")));
}

TEST(RealResponse, OnHardwareAnUnstatedResponseIsWarnedOf) {
  const auto warnings = [](const std::string& change) {
    return test::load_text(car_with_vesc, {"mode=hardware", change}).warnings;
  };
  EXPECT_THAT(warnings("seed=1"),
              ElementsAre(testing::AllOf(StartsWith("test.yaml:2:"), HasSubstr("calibrate.yaml"),
                                         HasSubstr("vfnav identify"))));
  EXPECT_EQ(warnings("vehicle.response.steering_bias=0.01").size(), 1);
  EXPECT_THAT(warnings("vehicle.response.delay=0"), IsEmpty());
  EXPECT_THAT(warnings("mode=sim"), IsEmpty());
}

TEST(RealResponse, OnlyTheControllerAssumesATypicalCar) {
  const auto steering_rate = [](const scenario::Scenario& scenario) {
    double fastest = 0;
    double before = 0;
    for (const control::Decision& decision : test::drive(scenario).decisions) {
      const double curvature = decision.command.curvature;
      fastest = std::max(fastest, std::abs(curvature - std::exchange(before, curvature)));
    }
    return fastest;
  };
  const std::string no_dead_band = "hardware.chassis.min_erpm=0";
  const scenario::Scenario unstated = test::load_text(car_with_vesc, {no_dead_band});
  const scenario::Scenario ideal =
      test::load_text(car_with_vesc, {no_dead_band, "vehicle.response.delay=0"});
  EXPECT_LT(steering_rate(unstated), 0.8 * steering_rate(ideal));
  EXPECT_TRUE(unstated.context().response.ideal());

  EXPECT_TRUE(scenario::load(describe(unstated), test::registry()).response_unknown);
  EXPECT_FALSE(scenario::load(describe(ideal), test::registry()).response_unknown);
}

TEST(RealResponse, ACarWhoseResponseIsNotStatedStopsOnTheMarkHoweverQuickItIs) {
  for (const char* truth :
       {"sim.response={delay: 0}",
        "sim.response={delay: 0.04, speed_lag: 0.2, steering_lag: 0.1, max_steering_rate: 1.5}",
        "sim.response={delay: 0.2, speed_lag: 0.6, steering_lag: 0.25, max_steering_rate: 0.5}"}) {
    const test::Drive drive = test::drive(test::load_text(
        car_with_vesc, {"hardware.chassis.min_erpm=0", "mission.approaches=1", truth}));
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << truth;
  }
}

}  // namespace
}  // namespace vfnav
