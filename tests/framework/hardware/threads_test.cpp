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

TEST(Threads, ANavigatorTakesRequestsFromAnotherThread) {
  auto navigator = Navigator::from_settings(
      {.wheelbase = 0.5, .max_speed = 1, .clearance = 0.6, .lidar_range = 4},
      {.plan_separately = true, .takes_maps = true});
  std::atomic<double> clock = 0;
  std::atomic<int> rounds = 0;
  navigator.update({.time = clock});  // a scan that comes before the first update is dropped
  const std::jthread planner([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::yield()) navigator.plan();
  });
  const std::jthread caller([&] {
    const std::vector<float> ranges(36, 5);
    for (; rounds < 20; ++rounds) {
      navigator.add_scan(
          {.time = clock, .angle_step = 10 * degree, .max_range = 4, .ranges = ranges});
      navigator.set_map({1, {{-10, -10}}, 20, 20, std::vector<std::int8_t>(400)});
      navigator.cancel();
      navigator.pause();
      navigator.set_goal({{3 + 0.1 * rounds, 0}});
      navigator.set_speed_limit(0.5);
      navigator.planned_path();
      navigator.resume();
    }
  });
  // The clock all but stands still, so that no scan grows old.
  const auto leads_to_last_goal = [&] {
    const std::vector<Pose> path = navigator.planned_path();
    return !path.empty() && std::abs(path.back().position.x - 4.9) < 0.03;
  };
  while (rounds < 20 || !leads_to_last_goal()) {
    clock = clock + 1e-7;
    ASSERT_NE(navigator.update({.time = clock}).status, Navigator::Status::fault);
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

TEST(Threads, ANewGoalACancellationOrDestructionEndsAPlanThatIsUnderWay) {
  for (const std::string_view how : {"goal", "cancel", "destroy"}) {
    const test::ScratchFolder folder;
    const std::filesystem::path marker = folder.path() / "planning";
    std::optional navigator = Navigator::from_settings(
        {.wheelbase = 0.5, .field = "misbehaving", .law = "misbehaving"},
        {.set = {"field.how=endless_far_away", "field.marker=" + marker.string()},
         .plugin_folders = {test::registry().find("field", "misbehaving")->file.parent_path()},
         .plan_separately = true});
    navigator->set_goal({{200, 0}});
    navigator->update({});
    std::jthread planner(&Navigator::plan, &*navigator);
    while (!exists(marker)) std::this_thread::yield();
    if (how == "destroy") {
      navigator.reset();
      continue;
    }
    how == "goal" ? void(navigator->set_goal({{20, 0}})) : navigator->cancel();
    navigator->update({.time = 0.02});
    planner.join();
    navigator->update({.time = 0.04});
    navigator->plan();
    EXPECT_EQ(name_of(navigator->update({.time = 0.06}).status),
              how == "goal" ? "driving" : "cancelled");
  }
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
