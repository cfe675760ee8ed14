// The safety checks in reverse and in a turn in place, on a vehicle that is integrated here.
#include <gmock/gmock.h>

#include <functional>

#include "hardware/safety_checks.hpp"

namespace vfnav::hardware {
namespace {

using testing::HasSubstr;

struct Rates {
  double speed = 0;
  double yaw_rate = 0;
};

using Commands = std::function<Rates(double time)>;
using Plant = std::function<Rates(const Rates& commanded, double time)>;

/// Gives the reason for the first stop within 20 s. The robot follows its plant with a lag of 0.2
/// s.
std::string first_stop(const Commands& commands, const Plant& plant) {
  constexpr double step = 0.02;  // s
  const WheeledVehicle robot{.limits = {.max_speed = 2,
                                        .max_yaw_rate = 2,
                                        .max_reverse_speed = 0.6,
                                        .turn_in_place = true},
                             .response = {.speed_lag = 0.2, .steering_lag = 0.2}};
  SensorState sensors{.tracker = PoseTracker({}, std::nullopt),
                      .condition = Feedback::Condition::engaged};
  SafetyChecks checks({.wheels = robot}, sensors);
  Pose pose;
  Rates actual;
  for (int tick = 0; tick < 1000; ++tick) {
    const double time = tick * step;
    sensors.feedback_time = sensors.now = time;
    sensors.speed = actual.speed;
    sensors.inputs.speed = Reading{actual.speed, time};
    sensors.tracker.advance(time, actual.speed, actual.yaw_rate);
    sensors.tracker.add({.usable = true, .pose = pose});
    if (const Reason reason = checks.check_driving(); !reason.empty())
      return std::string(reason.view());

    const Rates asked = commands(time);
    sensors.note_command({.time = time,
                          .speed = asked.speed,
                          .yaw_rate = asked.yaw_rate,
                          .steering = asked.speed == 0 ? 0 : asked.yaw_rate / asked.speed});
    const Rates target = plant(asked, time);
    actual = {std::lerp(actual.speed, target.speed, step / 0.2),
              std::lerp(actual.yaw_rate, target.yaw_rate, step / 0.2)};
    pose = {pose.position + step * actual.speed * unit_vector(pose.heading),
            wrap_angle(pose.heading + step * actual.yaw_rate)};
  }
  return "none";
}

Commands always(Rates rates) {
  return [rates](double /*time*/) { return rates; };
}

Plant scaled(double speed_gain, double turn_gain) {
  return [=](const Rates& asked, double /*time*/) {
    return Rates{speed_gain * asked.speed, turn_gain * asked.yaw_rate};
  };
}

TEST(GearChecks, AHealthyRobotMayUseEveryGear) {
  const Commands manoeuvre = [](double time) {
    constexpr std::array<Rates, 5> parts{{{1.5, 1}, {-0.6, 0.5}, {0, 2}, {-0.6, -0.5}, {0, -2}}};
    return std::fmod(time, 4) < 2.8 ? parts.at(static_cast<std::size_t>(time / 4)) : Rates{};
  };
  EXPECT_EQ(first_stop(manoeuvre, scaled(1, 1)), "none");
  EXPECT_EQ(first_stop(always({-0.6, 0.55}), scaled(1.1, 0.9)), "none");
  EXPECT_EQ(first_stop(always({0, -2}), scaled(1, 1.3)), "none");
}

TEST(GearChecks, MotionAgainstTheGearStopsTheRun) {
  EXPECT_THAT(first_stop(always({0.5}), scaled(-1, 1)), HasSubstr("moves at -0.3"));
  EXPECT_THAT(first_stop(always({-0.5}), scaled(-1, 1)), HasSubstr("moves at 0.3"));
  const Plant rolls_back = [](const Rates& asked, double /*time*/) {
    return Rates{-0.5, asked.yaw_rate};
  };
  EXPECT_THAT(first_stop(always({}), rolls_back), HasSubstr("never commanded"));
  EXPECT_THAT(first_stop(always({0, 1}), rolls_back), HasSubstr("never commanded"));
  // It was asked to reverse, but that was a while ago.
  const Commands then_stop = [](double time) { return Rates{time < 2 ? -0.5 : 0}; };
  EXPECT_THAT(first_stop(then_stop, rolls_back), HasSubstr("at most 0.00 m/s, in reverse"));
}

TEST(GearChecks, FaultsAreSeenInReverse) {
  EXPECT_THAT(first_stop(always({-0.6}), scaled(2, 1)), HasSubstr("moves at -1.0"));
  EXPECT_THAT(first_stop(always({-0.2}), scaled(4, 1)), HasSubstr("it keeps 0.80 m/s"));
  EXPECT_THAT(first_stop(always({-0.5}), scaled(0, 1)),
              HasSubstr("stands still, though asked for -0.50"));
  EXPECT_THAT(first_stop(always({-0.5, 0.4}), scaled(1, -1)), HasSubstr("it turns at 0.80 rad/m"));
}

TEST(GearChecks, FaultsAreSeenInATurnInPlace) {
  EXPECT_THAT(first_stop(always({0, 1}), scaled(1, -1)), HasSubstr("has turned in place by -3"));
  EXPECT_THAT(first_stop(always({0, 1}), scaled(1, 0)),
              HasSubstr("does not turn, though asked for 1.00"));
  const Commands brief = [](double time) { return Rates{0, time < 1 ? 1.0 : 0.0}; };
  EXPECT_THAT(first_stop(brief,
                         [](const Rates&, double) {
                           return Rates{0, 1};
                         }),
              HasSubstr("by 114°, though asked for 56°"));
}

}  // namespace
}  // namespace vfnav::hardware
