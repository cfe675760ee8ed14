// Threaded code outside the hardware loop, really run on several threads. `./dev tsan` runs these
// under ThreadSanitizer.
#include <gtest/gtest.h>

#include <future>
#include <thread>

#include "config/yaml.hpp"
#include "motion/arc.hpp"
#include "study/trial.hpp"
#include "support/support.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav {
namespace {

const std::string two_legs = R"(
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1.4, min_turn_radius: 1.6}}
field: route
law: precise
mission:
  waypoints: [{x: 6, y: 2, heading: 0, speed: 1}, {x: 14, y: 0, heading: 0}]
  tolerance: {position: 0.3, heading: 10 deg}
obstacles: [{circle: {x: 3, y: 6, radius: 1}}]
)";

TEST(Threads, ANavigatorTakesItsPlansFromAnotherThread) {
  auto navigator =
      Navigator::from_text(two_legs, {.set = {"vehicle.clearance=0.3"}, .plan_separately = true});
  const std::jthread planner([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::yield()) navigator.plan();
  });
  Navigator::Input car;
  Navigator::Output output;
  // The clock stands still while the car waits for a plan, however long the other thread takes.
  for (; (output = navigator.update(car)).outcome.empty();) {
    car.speed = output.command.speed;
    const double distance = car.speed * navigator.period();
    car.pose = motion::along_arc(car.pose, distance, distance * output.command.curvature);
    if (car.speed > 0 || car.pose.position.x > 13) car.time += navigator.period();
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  EXPECT_EQ(output.outcome, "arrived") << navigator.reason();
  EXPECT_NEAR(car.pose.position.x, 14, 0.3);
}

// The threads are plain ones, because ThreadSanitizer cannot see the locks inside oneTBB.
TEST(Threads, TrialsThatShareAStudyGiveTheSameRowsAsAlone) {
  const test::ScratchFolder folder;
  folder.write("base.yaml", two_legs);
  const auto file = folder.write("study.yaml",
                                 "scenario: base.yaml\ntrials: 4\n"
                                 "sample: {start.y: {uniform: [-1, 1]}}\n");
  const study::Study loaded =
      study::load(config::read_yaml(file), test::registry(), {"scenario.vehicle.clearance=0.3"});
  const auto row = [&](std::size_t index) {
    return study::run_trial(loaded, loaded.run(index), test::registry()).value();
  };
  std::vector<std::future<study::TrialRows>> together(loaded.runs());
  for (std::size_t index = 0; index < together.size(); ++index)
    together[index] = std::async(std::launch::async, row, index);
  for (std::size_t index = 0; index < together.size(); ++index) {
    const study::TrialRows rows = together[index].get();
    EXPECT_TRUE(rows.arrived) << rows.trial;
    EXPECT_EQ(rows.trial, row(index).trial);
  }
}

}  // namespace
}  // namespace vfnav
