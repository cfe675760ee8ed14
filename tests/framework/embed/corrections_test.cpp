// A Navigator with a lidar, whose localiser corrects the pose while it drives.

#include "framework/map/correction_family.hpp"
#include "robot.hpp"

namespace vfnav::test {
namespace {

/// m/s: the lowest command in the 1.5 s after the correction, which comes at a cruise of 1 m/s.
double slowest_after_correction(int seed) {
  CorrectionCase world(seed);
  Navigator::Settings settings = turning_robot();
  settings.max_speed = 1;
  settings.max_acceleration = 2;
  settings.lidar_range = 10;
  Robot robot(settings);
  robot.navigator.set_goal({{13, 0}, 0});

  Pose correction;
  std::vector<float> ranges(360);
  std::normal_distribution<double> noise(0, 0.01);
  const int corrected_at = 75 + seed % 5;  // at each phase of the scans
  double slowest = unlimited;
  for (int tick = 0; tick < corrected_at + 75; ++tick) {
    if (tick == corrected_at) {
      correction = world.correction_at(robot.input.pose);
      robot.input.pose = motion::compose(correction, robot.input.pose);
    }
    const Pose truth = motion::compose(motion::inverse(correction), robot.input.pose);
    const double time = robot.input.time;
    robot.tick();
    if (tick >= corrected_at) slowest = std::min(slowest, robot.output.command.speed);
    if (tick % 5 != 0) continue;
    double angle = truth.heading;
    for (float& range : ranges) {
      range = static_cast<float>(world.scene.cast(truth.position, angle) + noise(world.random));
      angle += degree;
    }
    robot.navigator.add_scan(
        {.time = time, .angle_step = degree, .max_range = 10, .ranges = ranges});
  }
  return slowest;
}

TEST(LiveNavigator, DrivesOnWhenTheLocaliserCorrectsThePose) {
  for (int seed = 0; seed < 20; ++seed) EXPECT_GT(slowest_after_correction(seed), 0.8) << seed;
}

}  // namespace
}  // namespace vfnav::test
