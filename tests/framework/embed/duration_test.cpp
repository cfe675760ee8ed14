#include <gtest/gtest.h>

#include "motion/arc.hpp"
#include "support/allocations.hpp"
#include "support/support.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav {
namespace {

TEST(Navigator, CompletesADurationWithAFieldOfTimeAndSignalsWithoutAllocating) {
  const auto tests =
      test::registry().find("field", "misbehaving")->file.parent_path().parent_path();
  auto navigator = Navigator::from_file(
      test::source_file("examples/moving_orbit/scenario.yaml"),
      {.set = {"law=counting", "mission.duration=2"}, .plugin_folders = {tests / "research"}});
  Pose pose{{-12, -6}, 0};
  Navigator::Output output = navigator.update({.time = 1000, .pose = pose});
  const std::size_t before = test::allocations();
  int ticks = 0;
  while (output.outcome.empty() && ticks < 200) {
    const auto [speed, curvature] = output.command;
    EXPECT_EQ(speed, 1);
    pose = motion::along_arc(pose, 0.02 * speed, 0.02 * speed * curvature);
    output = navigator.update({.time = 1000 + 0.02 * ++ticks, .pose = pose, .speed = speed});
  }
  EXPECT_EQ(test::allocations(), before);
  EXPECT_EQ(output.outcome, "completed");
  EXPECT_EQ(ticks, 100);
  EXPECT_EQ(output.command.speed, 0);
}

}  // namespace
}  // namespace vfnav
