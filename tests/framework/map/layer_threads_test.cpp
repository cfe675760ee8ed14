// The obstacle layer between its four threads. `./dev tsan` runs this under ThreadSanitizer.
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "lidar_scene.hpp"
#include "map/obstacle_map.hpp"

namespace vfnav::test {
namespace {

TEST(Threads, TheTickReadsWholeSnapshotsAndFreesNone) {
  constexpr int rounds = 60;
  const std::thread::id tick = std::this_thread::get_id();
  std::atomic<int> freed = 0;
  std::atomic<int> freed_by_the_tick = 0;
  const auto release = [&](const map::ObstacleMap* mapped) {
    ++(std::this_thread::get_id() == tick ? freed_by_the_tick : freed);
    delete mapped;
  };
  LidarRig rig;
  rig.ranges.resize(60);
  rig.scan.angle_step = 2 * pi / 60;
  // Scan number n is taken at n / 10 s, from x = n, and shows a post 2 m to the left.
  const auto is_whole = [](const map::Snapshot& snapshot) {
    if (!snapshot.scan_time()) return true;
    const double x = std::round(10 * *snapshot.scan_time());
    return (snapshot.distance({x, 1.7}) < 0.2 || !snapshot.moving().empty()) &&
           snapshot.distance({x + 3, 1.7}) > 1 && !snapshot.covers_unseen({{x, 0}});
  };
  std::atomic<int> writers = 2;
  std::jthread lidar([&] {
    for (double x = 1; x <= rounds; ++x, std::this_thread::yield()) {
      rig.layer.note_body({{x, 0}});
      for (int beam = 0; beam < 60; ++beam) {
        rig.ranges[beam] = static_cast<float>(LidarScene{.posts = {{{x, 2}, 0.3}}}.cast(
            {x, 0}, rig.scan.first_angle + beam * rig.scan.angle_step));
      }
      rig.scan.time = x / 10;
      rig.scan.ranges = rig.ranges;
      rig.layer.add_scan(rig.scan, {{x, 0}});
    }
    --writers;
  });
  std::jthread maps([&] {
    for (int round = 0; round < rounds; ++round, std::this_thread::yield())
      rig.layer.replace_map({new map::ObstacleMap(nullptr, {{{{0, -9}}, 1}}, 0.3), release});
    --writers;
  });
  std::jthread planner([&] {
    for (; writers > 0; std::this_thread::yield()) EXPECT_TRUE(is_whole(*rig.layer.newest()));
  });
  for (std::uint64_t revision = 0; revision < std::uint64_t{2} * rounds;
       std::this_thread::yield()) {
    const map::Snapshot& now = rig.layer.for_tick();
    ASSERT_GE(now.revision(), revision);
    ASSERT_TRUE(is_whole(now));
    revision = now.revision();
  }
  for (std::jthread* thread : {&lidar, &maps, &planner}) thread->join();
  EXPECT_EQ(freed_by_the_tick, 0);
  EXPECT_GE(freed, rounds - 2);
}

}  // namespace
}  // namespace vfnav::test
