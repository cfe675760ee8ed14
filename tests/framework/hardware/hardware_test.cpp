#include <gmock/gmock.h>

#include <thread>

#include "hardware/deadline_timer.hpp"
#include "hardware/safety_checks.hpp"
#include "support/allocations.hpp"
#include "support/support.hpp"

namespace vfnav::hardware {
namespace {

/// At 2 m/s on a circle of 4 m about (0, 4).
Pose on_circle(double time) {
  return {{4 * std::sin(time / 2), 4 - 4 * std::cos(time / 2)}, wrap_angle(time / 2)};
}

Fix fix_at(const Pose& pose, std::optional<double> stamp = {}) {
  return {.usable = true, .stamp = stamp, .pose = pose};
}

TEST(PoseTracker, CarriesALateTenHertzPoseToTheTick) {
  PoseTracker tracker({.latency = 0.06}, std::nullopt);
  double worst = 0;
  std::size_t allocations = 0;
  for (int tick = 0; tick < 500; ++tick) {
    const double time = 0.02 * tick;
    const std::size_t before = test::allocations();
    tracker.advance(100 + time, 2, 0.5);
    if (tick % 5 == 3) tracker.add(fix_at(on_circle(time - 0.06)));
    allocations += test::allocations() - before;
    if (tick > 3)
      worst = std::max(worst, norm(tracker.carried().position - on_circle(time).position));
    ASSERT_FALSE(tracker.jump());
  }
  EXPECT_LT(worst, 1e-5);  // uncarried, it would be 0.28 m
  EXPECT_EQ(allocations, 0);
}

TEST(PoseTracker, TheSourcesClockRevealsAFixThatWasHeldUpOrRepeated) {
  PoseTracker tracker({}, std::nullopt);
  tracker.advance(100, 0, 0);
  EXPECT_TRUE(tracker.add(fix_at({}, 7.0)));
  tracker.advance(102, 0, 0);
  EXPECT_FALSE(tracker.add(fix_at({}, 7.0)));
  EXPECT_TRUE(tracker.add(fix_at({}, 7.1)));
  EXPECT_NEAR(tracker.measured_at(), 100.1, 0.005);
}

TEST(PoseTracker, AnOldFixOutOfOrderDoesNotMakeHeldUpOnesLookFresh) {
  PoseTracker tracker({}, std::nullopt);
  tracker.advance(100, 0, 0);
  tracker.add(fix_at({}, 7.0));
  tracker.advance(102, 0, 0);
  for (const double stamp : {6.0, 6.1, 6.2}) tracker.add(fix_at({}, stamp));
  EXPECT_EQ(tracker.measured_at(), 100);
}

TEST(PoseTracker, SeesAJumpInPositionOrHeading) {
  for (const Pose& jumped : {Pose{{0, 0.6}, 0}, Pose{{}, 16 * degree}}) {
    PoseTracker tracker({}, std::nullopt);
    tracker.advance(1, 0, 0);
    tracker.add(fix_at({{0, -0.4}, -14 * degree}));
    tracker.add(fix_at({}));
    EXPECT_FALSE(tracker.jump());
    tracker.add(fix_at(jumped));
    EXPECT_TRUE(tracker.jump());
  }
}

TEST(PoseTracker, ACorrectionMovesThePoseButIsNoMotion) {
  PoseTracker tracker({}, std::nullopt);
  const auto add = [&](double time, const Pose& correction) {
    tracker.advance(time, 0, 0);
    tracker.add({.usable = true, .pose = {{100, 0}, 0}, .correction = correction});
  };
  add(1, {{-90, 5}, 0});
  EXPECT_FALSE(tracker.relocation());
  // A turn of 0.1 rad about the vehicle shifts the odometry's origin by 10 m.
  add(1.1, {{10.3 - 100 * std::cos(0.1), 5 - 100 * std::sin(0.1)}, 0.1});
  EXPECT_LT(norm(tracker.carried().position - Vec2{10.3, 5}), 1e-9);
  EXPECT_NEAR(tracker.measured().heading, 0.1, 1e-12);
  EXPECT_FALSE(tracker.jump() || tracker.relocation());
  EXPECT_EQ(tracker.turn_between_fixes(), 0);
  add(1.2, {{-90, 6}, 0});
  EXPECT_TRUE(tracker.relocation());
}

TEST(ScanClock, ThePosesClockRevealsADelayThatAllScansShare) {
  constexpr double pose_offset = 93;  // s: a pose with the stamp 7 was measured at 100
  ScanClock clock;
  EXPECT_NEAR(clock.time_of(6.7, 100, pose_offset).value(), 99.7, 1e-9);
  EXPECT_FALSE(clock.time_of(6.7, 100.1, pose_offset));
  // A clock of the lidar's own, behind or ahead, shows only a scan that is later than the others.
  for (const double stamp : {-3600.0, 7.5, 1.7e9}) {
    ScanClock other;
    EXPECT_NEAR(other.time_of(stamp, 100, pose_offset).value(), 100, 1e-6);
    EXPECT_FALSE(other.shares_pose_clock());
    EXPECT_NEAR(other.time_of(stamp + 0.1, 100.4, pose_offset).value(), 100.1, 0.002);
  }
}

TEST(PoseTracker, MovesAFixFromTheAntennaToTheAxle) {
  // The baseline runs across the roof, so facing north the receiver reports west.
  PoseTracker tracker({.antenna = {{1, 0.5}, pi / 2}}, std::nullopt);
  tracker.add(fix_at({{9.5, 21}, pi}));
  EXPECT_LT(norm(tracker.measured().position - Vec2{10, 20}), 1e-12);
  EXPECT_NEAR(tracker.measured().heading, pi / 2, 1e-12);
}

TEST(PoseTracker, AllowsForConvergingMeridians) {
  PoseTracker tracker({}, geo::LatLon{60, 10});
  tracker.add({.usable = true, .place = Geodetic{60, 10.1}, .pose = {.heading = pi / 2}});
  tracker.place_at({{5, 5}, 0});
  EXPECT_NEAR(tracker.measured().position.x, 5580.0, 0.1);  // a degree there is 55.800 km
  EXPECT_NEAR(tracker.measured().heading, pi / 2 + 0.1 * degree * std::sin(60 * degree), 1e-6);
}

TEST(DeadlineTimer, DropsMissedDeadlinesAndNeverWakesEarly) {
  const double start = monotonic_now();
  DeadlineTimer timer(0.002);
  std::this_thread::sleep_for(std::chrono::milliseconds(21));
  const DeadlineTimer::Beat late = timer.wait().value();
  EXPECT_GE(late.number, 10);
  EXPECT_GE(late.lateness, std::chrono::milliseconds(19));
  const DeadlineTimer::Beat next = timer.wait().value();
  EXPECT_GT(next.number, late.number);
  EXPECT_GE(monotonic_now() - start, 0.002 * static_cast<double>(next.number));
}

TEST(SafetyChecks, ARunawayOrARollBackwardsStopsTheRun) {
  SensorState sensors{.tracker = PoseTracker({}, std::nullopt), .feedback_time = 0};
  sensors.tracker.add(fix_at({}));
  const SafetyChecks checks({.wheels = WheeledVehicle{}}, sensors);
  for (const double speed : {-0.4, -0.1, 1.4, 1.6}) {
    sensors.speed = speed;
    EXPECT_EQ(checks.check_health().empty(), speed == -0.1 || speed == 1.4) << speed;
  }
}

TEST(SafetyChecks, AGeofenceMayBeConcaveAndRunEitherWay) {
  const auto fence = std::make_shared<control::Geofence>();
  auto& corners = fence->zones.emplace_back().polygon;
  corners = {{0, 0}, {4, 0}, {4, 4}, {2, 1}, {0, 4}};
  for (int turn = 0; turn < 2; ++turn) {
    for (const auto& [point, inside] : std::vector<std::pair<Vec2, bool>>{{{1, 1}, true},
                                                                          {{3.8, 3}, true},
                                                                          {{2, 2}, false},
                                                                          {{-1, 1}, false},
                                                                          {{5, 4}, false}}) {
      SensorState sensors{.tracker = PoseTracker({}, std::nullopt), .feedback_time = 0};
      sensors.tracker.add(fix_at({point}));
      EXPECT_EQ(SafetyChecks({.geofence = fence}, sensors).check_health().empty(), inside)
          << point.x << ' ' << point.y;
    }
    std::ranges::reverse(corners);
  }
}

}  // namespace
}  // namespace vfnav::hardware
