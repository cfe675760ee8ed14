// The controller drives a plan's segments: forward, in reverse and turning in place.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scripted_field.hpp"

namespace vfnav::test {
namespace {

using ::testing::HasSubstr;

const std::string reversing_car = R"(
vehicle:
  type: ackermann
  wheelbase: 1
  limits: {max_speed: 1.5, max_reverse_speed: 0.6, max_curvature: 0.6}
field: {type: route}
law: {type: precise}
mission: {waypoints: [{x: 1, y: 0, heading: 0}]}
timeout: 90
)";

const std::string turning_robot = R"(
vehicle:
  type: unicycle
  track: 0.5
  max_wheel_speed: 0.3
  turn_in_place: true
  limits: {max_yaw_rate: 2, max_speed: 0.15, max_reverse_speed: 0.1}
field: {type: route}
law: {type: precise}
mission: {waypoints: [{x: 1, y: 0, heading: 0}]}
timeout: 90
)";

const std::string lagging =
    "vehicle.response={delay: 0.1, speed_lag: 0.3, steering_lag: 0.15, max_steering_rate: 0.8}";

const Steps three_point_turn{{2, 0.5}, {-2, -0.5}, {2, 0.5}};
const Steps reverse_park{{3, 0}, {-2, 0.4}};

std::string goal_at(const Pose& pose) {
  return fmt::format("mission.waypoints=[{{x: {}, y: {}, heading: {}}}]", pose.position.x,
                     pose.position.y, pose.heading);
}

Drive drive_steps(const std::string& yaml, const Steps& steps,
                  std::vector<std::string> settings = {}) {
  settings.insert(settings.begin(), goal_at(end_of(steps)));
  return drive_script(load_text(yaml, settings), [&](const Leg&) { return steps; });
}

/// The ticks at which the vehicle is first told to move in another gear.
std::vector<std::size_t> gear_changes(const Drive& drive) {
  std::vector<std::size_t> changes;
  int last = 0;
  for (std::size_t tick = 0; tick < drive.decisions.size(); ++tick) {
    const Command& command = drive.decisions[tick].command;
    EXPECT_TRUE(command.speed == 0 || command.spin_rate == 0);
    const int direction = (command.speed > 0 ? 1 : 0) - (command.speed < 0 ? 1 : 0);
    const int gear = command.spin_rate != 0 ? 2 : direction;
    if (gear != 0 && last != 0 && gear != last) changes.push_back(tick);
    if (gear != 0) last = gear;
  }
  return changes;
}

/// Each change of gear is made at rest, within `allowed` of the planned pose.
void expect_cusps(const Drive& drive, const Steps& steps, const Tolerance& allowed) {
  ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << drive.summary.reason;
  const std::vector<std::size_t> changes = gear_changes(drive);
  ASSERT_EQ(changes.size() + 1, steps.size());
  Pose planned;
  for (std::size_t index = 0; index < changes.size(); ++index) {
    planned = steps[index].from(planned);
    const metrics::Motion& motion = drive.motions[changes[index]];
    EXPECT_LT(std::abs(motion.speed), 0.01) << "cusp " << index;
    EXPECT_LT(std::abs(motion.yaw_rate), 0.01) << "cusp " << index;
    EXPECT_LT(norm(motion.pose.position - planned.position), allowed.position) << "cusp " << index;
    EXPECT_LT(std::abs(wrap_angle(motion.pose.heading - planned.heading)), allowed.heading);
  }
}

TEST(Manoeuvre, AnIdealCarStopsWithinAMillimetreOfEachCusp) {
  for (const std::string law : {"precise", "saturation_free"}) {
    for (const std::string limit : {"1000", "0.5"}) {
      const Drive drive =
          drive_steps(reversing_car, three_point_turn,
                      {"law.type=" + law, "vehicle.limits.max_acceleration=" + limit,
                       law == "precise" ? "law.acceleration=0.4" : "law.k_v=1"});
      expect_cusps(drive, three_point_turn, {0.001, 0.1 * degree});
      EXPECT_LT(drive.decisions.back().time, law == "precise" ? 17 : 26);
      double previous = 0;
      for (const control::Decision& decision : drive.decisions) {
        ASSERT_GE(decision.command.speed, -0.6);
        ASSERT_LE(std::abs(decision.command.speed - previous), std::stod(limit) * 0.02 + 1e-12);
        previous = decision.command.speed;
      }
    }
  }
}

TEST(Manoeuvre, TheFirstAndTheLastSegmentMayBeInReverse) {
  const Steps steps{{-1.5, 0.3}, {2, -0.3}, {-0.03, 0.5}};
  const Drive drive = drive_steps(reversing_car, steps, {"mission.tolerance.position=0.01"});
  expect_cusps(drive, steps, {0.001, 0.1 * degree});
  EXPECT_LT(norm(drive.motions.back().pose.position - end_of(steps).position), 0.001);
}

TEST(Manoeuvre, ALaggingCarSteersAtRestBeforeItMovesOn) {
  const Drive drive = drive_steps(reversing_car, three_point_turn, {lagging});
  expect_cusps(drive, three_point_turn, {0.01, 0.5 * degree});
  EXPECT_LT(drive.decisions.back().time, 22);
  const metrics::Motion& just_moving = drive.motions[gear_changes(drive).at(0) + 7];
  EXPECT_NEAR(just_moving.yaw_rate / just_moving.speed, -0.5, 0.02);
}

TEST(Manoeuvre, PassingOverTheGoalBeforeTheLastSegmentIsNoApproach) {
  const Steps steps{{4, 0}, {-2, 0}};
  const Drive drive = drive_steps(reversing_car, steps, {"mission.approaches=1"});
  expect_cusps(drive, steps, {0.001, 0.1 * degree});
}

TEST(Manoeuvre, AMissedApproachEndsAbreastOfTheGoalAndIsTriedAgain) {
  for (const std::string law : {"precise", "saturation_free"}) {
    int plans = 0;
    const auto scenario = load_text(reversing_car, {goal_at({{3, 0.2}}), "law.type=" + law});
    const Drive drive = drive_script(scenario, [&](const Leg& leg) {
      if (++plans == 1) return Steps{{3, 0}};
      EXPECT_NEAR(leg.start.pose.position.x, 3, 0.03);
      EXPECT_EQ(leg.start.speed, 0);
      const double length = std::acos(1 - 0.1 * 0.5) / 0.5;  // two such arcs shift it by 0.2 m
      const Steps shift{{-length, 0.5}, {-length, -0.5}};
      return Steps{shift[0], shift[1], {3 - end_of(shift, leg.start.pose).position.x, 0}};
    });
    EXPECT_EQ(drive.summary.outcome, Outcome::arrived) << law;
    EXPECT_EQ(plans, 2);
    EXPECT_EQ(drive.decisions.back().arrival.value().approaches, 2);
  }
}

TEST(Manoeuvre, ApproachesInReverseAreUsedUp) {
  int plans = 0;
  const Drive drive = drive_script(load_text(reversing_car, {goal_at({{-1, 0.2}})}), [&](auto&) {
    return ++plans == 1 ? Steps{{-1, 0}} : Steps{{0.03, 0}, {-0.03, 0}};
  });
  EXPECT_EQ(drive.summary.outcome, Outcome::missed);
  EXPECT_THAT(drive.summary.reason, HasSubstr("on 3 approaches, the last time by 0.2 m and 0°"));
}

TEST(Manoeuvre, ANewPlanAgainstThePresentGearBeginsWithAStop) {
  for (const double direction : {1.0, -1.0}) {
    const auto scenario = load_text(
        reversing_car, {goal_at({{direction * 20, 0}}), "vehicle.limits.max_acceleration=1"});
    const auto back_home = load_text(reversing_car, {goal_at({})}).mission_spec();
    std::vector<double> start_speeds;
    const Drive drive = drive_script(
        scenario,
        [&](const Leg& leg) {
          EXPECT_NEAR(leg.start.pose.heading, 0, 1e-9);
          start_speeds.push_back(leg.start.speed);
          return Steps{{leg.goal.pose.position.x - leg.start.pose.position.x, 0}};
        },
        [&](control::Controller& controller, double time) {
          if (time == 4) controller.replace_mission(back_home);
        });
    EXPECT_EQ(drive.decisions.back().outcome, Outcome::arrived);
    EXPECT_LT(norm(drive.motions.back().pose.position), 0.001);
    EXPECT_THAT(start_speeds, testing::ElementsAre(0, direction > 0 ? 1.5 : -0.6, 0));
    ASSERT_EQ(gear_changes(drive).size(), 1U);
    EXPECT_EQ(drive.motions[gear_changes(drive)[0]].speed, 0);
  }
}

TEST(Manoeuvre, ATurnInPlaceEndsOnItsHeadingWithinTheWheelSpeed) {
  const Steps steps{{.turn = -4}, {0.5, 0}, {.turn = 1}, {-0.3, 1}, {.turn = 2}};
  for (const bool lags : {false, true}) {
    const Drive drive = drive_steps(turning_robot, steps, {lags ? lagging : "rate=50"});
    const Tolerance allowed = lags ? Tolerance{0.01, 0.3 * degree} : Tolerance{0.001, 1e-4};
    expect_cusps(drive, steps, allowed);
    EXPECT_LT(drive.decisions.back().time, lags ? 26 : 16);
    EXPECT_NEAR(drive.motions.back().pose.heading, end_of(steps).heading, allowed.heading);
    EXPECT_NEAR(drive.motions.back().yaw_rate, 0, 0.01);
    double fastest = 0;
    for (const auto& decision : drive.decisions)
      fastest = std::min(fastest, decision.command.spin_rate);
    EXPECT_DOUBLE_EQ(fastest, -0.3 / 0.25) << "the long way round, to the right";
  }
}

TEST(Manoeuvre, ATurnInPlaceWaitsForALagThatIsNotStatedAndLearnsIt) {
  const Steps steps{{.turn = 2}, {0.3, 0}, {.turn = -2}};
  const Drive drive =
      drive_steps(turning_robot, steps,
                  {"sim.response={delay: 0.06, speed_lag: 0.2}", "sim.noise.heading=0.002"});
  ASSERT_EQ(drive.summary.outcome, Outcome::arrived) << drive.summary.reason;
  const metrics::Motion& leaving = drive.motions[gear_changes(drive).at(0)];
  EXPECT_NEAR(leaving.pose.heading, 2, degree);
  EXPECT_NEAR(leaving.yaw_rate, 0, 2 * degree);
  for (const metrics::Motion& motion : drive.motions) ASSERT_GT(motion.pose.heading, -5 * degree);
}

TEST(TurnInPlace, FindsADeadBandThatIsNotStated) {
  const auto scenario = load_text(turning_robot, {lagging});
  control::TurnInPlace turn(scenario.controller_settings().vehicle, 0.02);
  double heading = 0;
  double yaw_rate = 0;
  int ticks = 0;
  for (int attempt = 0; attempt < 3; ++attempt) {
    turn.begin(heading, 2, 2 - heading);
    do {
      const double sent = turn.command(heading);
      yaw_rate = std::lerp(yaw_rate, std::abs(sent) < 0.3 ? 0 : sent, 0.02 / 0.4);
      heading += 0.02 * yaw_rate;
      turn.update(sent, heading);
    } while (++ticks < 1000 && !turn.at_rest());
  }
  EXPECT_LT(ticks, 600);
  EXPECT_NEAR(heading, 2, 1.5 * degree);
}

TEST(Manoeuvre, TheMetricsCountBothGearsAndNoTurnInPlace) {
  const metrics::Summary car = drive_steps(reversing_car, three_point_turn, {lagging}).summary;
  EXPECT_EQ(car.direction_changes, 2);
  EXPECT_NEAR(car.metrics.path_length, 6, 0.03);
  EXPECT_NEAR(car.metrics.mean_curvature, 0.5, 0.05);
  EXPECT_NEAR(car.metrics.max_reference_curvature, 0.5, 1e-9);
  EXPECT_LE(car.metrics.shortest_length, 6);
  EXPECT_GT(car.planning_time_max.value(), 0);

  const Steps steps{{0.5, 0}, {.turn = 3}, {-0.5, 1}, {.turn = 3}};
  const metrics::Summary robot = drive_steps(turning_robot, steps, {lagging}).summary;
  EXPECT_EQ(robot.direction_changes, 1);
  EXPECT_NEAR(robot.metrics.path_length, 1, 0.02);
  EXPECT_NEAR(robot.metrics.max_curvature, 1, 0.3);
  EXPECT_NEAR(robot.metrics.shortest_length, norm(end_of(steps).position), 1e-9);
}

TEST(Manoeuvre, ADeadBandDoesNotCarryTheCarPastACusp) {
  const Drive drive = drive_steps(
      reversing_car, three_point_turn,
      {lagging, "vehicle.response.dead_band=0.15", "vehicle.limits.max_acceleration=0.5"});
  expect_cusps(drive, three_point_turn, {0.01, 0.5 * degree});
  // A VESC would raise such a command, and drive on.
  for (const control::Decision& decision : drive.decisions) {
    const double speed = std::abs(decision.command.speed);
    ASSERT_TRUE(speed == 0 || speed > 0.14) << speed << " m/s at " << decision.time << " s";
  }
}

TEST(Manoeuvre, ASegmentThatTheVehicleCannotDriveIsAFaultOfTheField) {
  const Drive backward =
      drive_steps(reversing_car, reverse_park, {"vehicle.limits.max_reverse_speed=0"});
  EXPECT_EQ(backward.summary.outcome, Outcome::fault);
  EXPECT_THAT(backward.summary.reason, HasSubstr("a segment in reverse, but"));
  EXPECT_THAT(drive_steps(reversing_car, {{1, 0}, {.turn = 1}}).summary.reason,
              HasSubstr("a turn in place, but"));
}

TEST(Manoeuvre, AbilitiesThatTheVehicleLacksAreRefused) {
  const auto error = [](const std::string& yaml, const std::vector<std::string>& settings) {
    return input_error([&] { load_text(yaml, settings); });
  };
  EXPECT_THAT(error(reversing_car, {"vehicle.turn_in_place=true"}),
              HasSubstr("'ackermann' cannot turn in place; use the type unicycle"));
  EXPECT_THAT(error(reversing_car, {"vehicle.limits.min_speed=0.1"}),
              HasSubstr("must stop in order to reverse, but min_speed is 0.1"));
  EXPECT_THAT(error(reversing_car, {"vehicle={type: fixed_wing, limits: {max_reverse_speed: 1}}"}),
              HasSubstr("an aircraft cannot reverse"));
  EXPECT_THAT(error(turning_robot, {"vehicle.limits.max_reverse_speed=0.4"}),
              HasSubstr("faster than this vehicle can drive"));
}

}  // namespace
}  // namespace vfnav::test
