#include "record/live_record.hpp"

#include <gmock/gmock.h>

#include "control/planning/planned_path.hpp"
#include "record/folder.hpp"
#include "simulated.hpp"

namespace vfnav::record {
namespace {

TEST(EvenSample, SpansTheWholeSeriesEvenlyAtEveryLength) {
  EvenSample<int> sample(16);
  for (int item = 0; item < 1000; ++item) {
    sample.add(item);
    const std::vector<int>& kept = sample.items();
    ASSERT_LE(kept.size(), 16U);
    ASSERT_GE(std::ssize(kept), std::min(item + 1, 8));
    ASSERT_EQ(kept.back(), item);
    for (int index = 0; index + 1 < std::ssize(kept); ++index)
      ASSERT_EQ(kept[index], index * kept[1]);
    if (item > 0) {
      ASSERT_LE(item - kept[kept.size() - 2], kept[1]);
    }
  }
}

class LiveRecords : public testing::Test {
 protected:
  test::ScratchFolder folder;
  LiveRecord record{folder.path(), test::load_text(sim::plain_car, {"lidar.range=8"})};
};

TEST_F(LiveRecords, KeepEachKindOfRangeAndTheLidarsPose) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  const std::vector<float> ranges{1.2344F, infinity, 9, -infinity, std::nanf(""), 0.05F};
  record.add_scan({.time = 0.3,
                   .mount = {{0.5, 0}, 0.25},
                   .first_angle = 1,
                   .angle_step = -0.5,
                   .min_range = 0.1,
                   .max_range = 8,
                   .ranges = ranges},
                  {{500'000, 5e6}, pi / 2});
  record.save();
  const RecordedScan scan = read_scans(folder.path() / scans_file).at(0);
  EXPECT_EQ(scan.time, 0.3);
  EXPECT_EQ(scan.lidar.position, (Vec2{500'000, 5e6 + 0.5}));
  EXPECT_NEAR(scan.lidar.heading, pi / 2 + 0.25, 1e-6);
  EXPECT_EQ(scan.angle_step, -0.5);
  EXPECT_THAT(scan.ranges,
              testing::ElementsAre(1.234F, 8, 8, 0, testing::IsNan(), testing::IsNan()));
  EXPECT_THAT(read_plans(folder.path() / plans_file), testing::IsEmpty());
}

TEST_F(LiveRecords, ThinOutALongRunAndKeepItsEnd) {
  const std::vector<float> ranges(2000, 123.456F);
  for (int count = 0; count < 2050; ++count) {
    // Only the last has many beams, which keeps the test quick and must not confuse the reader.
    record.add_scan({.time = count / 10.0,
                     .angle_step = 0.001,
                     .max_range = 200,
                     .ranges = std::span(ranges).first(count < 2049 ? 2 : 2000)},
                    {});
  }
  for (int count = 0; count < 300; ++count) {
    control::PlannedPath path{.serial = count};
    for (int point = 0; point < (count < 299 ? 2 : 1000); ++point)
      path.points.push_back({.pose = {{point * 0.1, 1.0 * count}}});
    record.add_plan(count, std::make_shared<const control::PlannedPath>(path));
  }
  record.save();

  const std::vector<RecordedScan> scans = read_scans(folder.path() / scans_file);
  ASSERT_EQ(scans.size(), 514U);
  EXPECT_EQ(scans[256].time, 102.4);
  EXPECT_EQ(scans.back().time, 204.9);
  EXPECT_EQ(scans.back().ranges.size(), 667U);
  EXPECT_EQ(scans.back().angle_step, 0.003);

  const std::vector<RecordedPlan> plans = read_plans(folder.path() / plans_file);
  ASSERT_EQ(plans.size(), 151U);
  EXPECT_EQ(plans[3].number, 6);
  EXPECT_EQ(plans[3].until, 7);
  EXPECT_EQ(plans.back().until, unlimited);
  EXPECT_LE(plans.back().points.size(), LiveRecord::most_plan_points);
  EXPECT_EQ(plans.back().points.back(), (Vec2{99.9, 299}));
}

}  // namespace
}  // namespace vfnav::record
