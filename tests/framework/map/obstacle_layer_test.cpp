// What scans mark, what they clear and what they make known.
#include <gmock/gmock.h>

#include "lidar_scene.hpp"
#include "map/obstacle_map.hpp"
#include "map/polygon.hpp"
#include "map/surface_points.hpp"
#include "support/allocations.hpp"

namespace vfnav::test {
namespace {

constexpr float no_return = std::numeric_limits<float>::infinity();

/// 10 m square about the origin: a wall from x = 3 to 3.5, and unknown cells where x < -2.
std::shared_ptr<const map::ObstacleMap> hall_map(bool unknown_is_free) {
  map::Occupancy grid{.resolution = 0.5, .origin = {{-5, -5}}, .width = 20, .height = 20};
  for (int cell = 0; cell < 400; ++cell) {
    const map::Cell open = cell % 20 < 6 ? map::Cell::unknown : map::Cell::free;
    grid.cells.push_back(cell % 20 == 16 ? map::Cell::occupied : open);
  }
  return std::make_shared<map::ObstacleMap>(
      std::make_shared<map::DistanceField>(grid, unknown_is_free), std::vector<map::Shape>(),
      small_robot().clearance, small_robot().footprint);
}

TEST(SurfacePoints, DistancesEqualThoseOfBruteForce) {
  const std::vector<std::vector<Vec2>> footprints{
      small_robot().footprint,
      {{3.76, 0.97}, {-0.93, 0.97}, {-0.93, -0.97}, {3.76, -0.97}},
      {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {-0.5, 0}}};
  LidarRig rig;
  for (const Vec2 middle : {Vec2{}, Vec2{-512345.6, 5412345.6}}) {
    const auto anywhere = [&](double reach) {
      return middle + Vec2{rig.uniform(-reach, reach), rig.uniform(-reach, reach)};
    };
    std::vector<map::SurfacePoint> points;
    while (points.size() < 300) points.push_back({anywhere(points.size() < 150 ? 2 : 25)});
    const Box region{middle - Vec2{25, 25}, middle + Vec2{25, 25}};
    map::SurfacePoints stored(0.05);
    stored.replace(region, points, middle);
    points = stored.gather(region);
    ASSERT_GE(points.size(), 298);
    for (int query = 0; query < 300; ++query) {
      const Vec2 position = anywhere(std::array{3, 10, 30, 300}.at(query % 4));
      const Vec2 forward = unit_vector(rig.uniform(-pi, pi));
      const std::vector<Vec2>& footprint = footprints[query % 3];
      const double limit = query % 5 == 0 ? rig.uniform(0, 2) : unlimited;
      double from_position = limit;
      double from_body = limit;
      for (const map::SurfacePoint& point : points) {
        const Vec2 offset = point.position - position;
        const Vec2 own{dot(forward, offset), cross(forward, offset)};
        from_position = std::min(from_position, norm(offset) - stored.radius());
        from_body = std::min(from_body, map::signed_distance(footprint, own) - stored.radius());
      }
      ASSERT_NEAR(stored.distance(position, limit), from_position, 1e-8);
      ASSERT_NEAR(stored.distance({position, forward, footprint}, limit), std::max(0.0, from_body),
                  1e-8);
    }
  }
}

TEST(ObstacleLayer, MeasuresPostsToACentimetreWithAnySweepMountAndOrigin) {
  for (int trial = 0; trial < 4; ++trial) {
    LidarRig rig;
    rig.random.seed(trial);
    const Vec2 start = trial < 2 ? Vec2{} : Vec2{-512345.6, 5412345.6};
    rig.scan.mount = {{rig.uniform(-0.2, 0.2), rig.uniform(-0.2, 0.2)}, rig.uniform(-0.4, 0.4)};
    if (trial % 2 == 1) {  // a full clockwise turn, with its seam toward the posts
      rig.scan.first_angle = 1;
      rig.scan.angle_step = -2 * pi / 719;
    }
    LidarScene scene;
    for (int post = 0; post < 12; ++post) {
      const double aside = rig.uniform(0.35, 0.45) * (post % 2 == 0 ? 1 : -1);
      scene.posts.push_back({start + Vec2{0.5 + 0.25 * post, aside}, 0.075});
    }
    for (int scan = 0; scan < 40; ++scan) rig.look(scene, {start + Vec2{0.1 * scan, 0}, 0});
    for (int step = 0; step < 200; ++step) {
      const Vec2 position = start + Vec2{0.02 * step, rig.uniform(-0.2, 0.2)};
      const double error = rig.layer.for_tick().distance(position) - scene.distance(position);
      ASSERT_LT(error, 0.01) << trial;
      ASSERT_GT(error, -0.03) << trial;
    }
  }
}

TEST(ObstacleLayer, NoiseDoesNotThickenAWall) {
  LidarRig rig;
  const LidarScene scene{.walls = {{{1.02, -3}, {1.02, 3}}}};
  for (int scan = 0; scan < 400; ++scan) rig.look(scene, {{0, 0.5 * std::sin(scan / 9.0)}, 0});
  for (int step = -100; step < 100; ++step)
    ASSERT_NEAR(rig.layer.for_tick().distance({0.8, 0.02 * step}), 0.21, 0.02);
}

TEST(ObstacleLayer, ClearsWhatHasGoneAndRemembersWhatItCannotSee) {
  LidarRig rig;
  LidarScene scene{.posts = {{{6, 0}, 0.3}, {{0, 3}, 0.3}}};
  scene.add_box({1, -2}, {2, -1});
  for (int scan = 0; scan < 10; ++scan) rig.look(scene, {});
  const std::shared_ptr<const map::Snapshot> before = rig.layer.newest();
  for (int scan = 0; scan < 2; ++scan) rig.look({}, {{}, -1.2});
  const map::Snapshot& after = rig.layer.for_tick();
  EXPECT_NEAR(after.distance({6, 0}), norm({6, 3}) - 0.3, 0.1);
  EXPECT_NEAR(after.distance({1, -1}), norm({1, 4}) - 0.3, 0.1);
  EXPECT_NEAR(before->distance({5, 0}), 0.7, 0.03);
  EXPECT_EQ(after.revision(), before->revision() + 2);
}

TEST(ObstacleLayer, GrazingBeamsLeaveAWall) {
  LidarRig rig;
  const LidarScene scene{.walls = {{{2, 0.3}, {8, 0.3}}}};
  for (int scan = 0; scan < 12; ++scan) rig.look(scene, {{2 + 0.5 * scan, -1}, 0});
  for (int scan = 0; scan < 60; ++scan)
    rig.look(scene, {{0, rig.uniform(0, 0.25)}, rig.uniform(-0.1, 0.1)});
  for (int step = 0; step < 120; ++step)
    ASSERT_LT(rig.layer.for_tick().distance({2 + 0.05 * step, 0.3}), 0.04) << step;
}

TEST(ObstacleLayer, AThinPostDoesNotFlickerAndIsClearedOnceItHasGone) {
  LidarRig rig;
  const LidarScene scene{.posts = {{{9, 0.5}, 0.008}}};
  bool was_seen = false;
  int missed = 0;
  for (int scan = 0; scan < 160; ++scan) {
    const map::Snapshot& now = rig.look(scene, {{0.05 * scan, 0}, rig.uniform(-0.1, 0.1)});
    was_seen = was_seen || !rig.hits.empty();
    missed += static_cast<int>(was_seen && rig.hits.empty());
    ASSERT_EQ(now.distance({9, 0.5}) < 0.04, was_seen) << scan;
    ASSERT_TRUE(now.moving().empty());
  }
  EXPECT_GT(missed, 40);
  for (int scan = 0; scan < 80; ++scan) rig.look({}, {{5, 0}, rig.uniform(-0.1, 0.1)});
  EXPECT_EQ(rig.layer.for_tick().distance({9, 0.5}), unlimited);
}

TEST(ObstacleLayer, ReadsEachKindOfRange) {
  struct Case {
    float range;
    bool keeps_the_post;
    bool shows_free_space;
  };
  for (const auto& [range, keeps_the_post, shows_free_space] :
       {Case{no_return, false, true}, Case{10, false, true}, Case{50, false, true},
        Case{std::nanf(""), true, false}, Case{0, true, false}, Case{0.01F, true, false},
        Case{-3, true, false}, Case{-no_return, true, false}, Case{0.2F, true, false}}) {
    LidarRig rig;  // the last two are on the body
    rig.look({.posts = {{{2, 0}, 0.3}}}, {});
    std::ranges::fill(rig.ranges, range);
    rig.send();
    const map::Snapshot& now = rig.send();
    EXPECT_EQ(now.covers_unseen({{5, 0}}), !shows_free_space) << range;
    EXPECT_NEAR(std::min(now.distance({}), 100.0), keeps_the_post ? 1.7 : 100, 0.04) << range;
  }
}

TEST(ObstacleLayer, AnObstacleUnderTheLeastRangeIsJustOutsideTheBody) {
  LidarRig rig;
  rig.scan.min_range = 0.6;
  rig.look({}, {});
  std::fill_n(rig.ranges.begin() + 350, 20, -no_return);
  EXPECT_NEAR(rig.send().vehicle_distance({}, 1), 0.025, 0.01);
  EXPECT_TRUE(rig.layer.for_tick().moving().empty());
  for (int scan = 0; scan < 2; ++scan) rig.look({}, {});
  EXPECT_EQ(rig.layer.for_tick().distance({}), unlimited);
}

TEST(ObstacleLayer, RefusesAScanThatMakesNoSense) {
  LidarRig rig;
  rig.look({}, {});
  const auto refusal = [&](const auto& spoil) -> std::string {
    Scan scan = rig.scan;
    Pose pose;
    spoil(scan, pose);
    try {
      rig.layer.add_scan(scan, pose);
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    return "accepted";
  };
  using testing::HasSubstr;
  const double nan = std::nan("");
  const std::vector<float> many(100'001);
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.time = nan; }), HasSubstr("time is not finite;"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.first_angle = nan; }), HasSubstr("first angle"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.angle_step = nan; }), HasSubstr("not finite"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.angle_step = 0; }), HasSubstr("step is zero"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.angle_step = 0.375; }), HasSubstr("in radians"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.ranges = {}; }), HasSubstr("no beams"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.ranges = many; }), HasSubstr("limit is 100000"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.max_range = 0; }), HasSubstr("range limits"));
  EXPECT_THAT(refusal([&](Scan& s, Pose&) { s.mount.heading = nan; }), HasSubstr("mount"));
  EXPECT_THAT(refusal([&](Scan&, Pose& p) { p.position.x = 1e300; }), HasSubstr("pose"));
  EXPECT_EQ(refusal([&](Scan& s, Pose&) { s.time = -5; }), "accepted");
  EXPECT_EQ(rig.layer.newest()->scan_time(), 0.1);
}

TEST(ObstacleLayer, TakesAnyRangesFromAnyLidar) {
  LidarRig rig;
  for (int trial = 0; trial < 150; ++trial) {
    rig.ranges.resize(std::array{1, 2, 3, 7, 90}.at(trial % 5));
    const double turn = std::array{2 * pi, 1e-3, rig.uniform(0, 2 * pi)}.at(trial % 3);
    rig.scan.angle_step = (trial % 2 == 0 ? turn : -turn) / static_cast<double>(rig.ranges.size());
    rig.scan.max_range = trial % 7 == 0 ? unlimited : 10;
    for (float& range : rig.ranges) {
      const auto any = static_cast<float>(rig.uniform(-1, 12));
      range = std::array{any, any, no_return, -no_return, std::nanf("")}.at(rig.random() % 5);
    }
    rig.ranges.front() = 3;
    const Pose pose{{rig.uniform(-1, 1), rig.uniform(-1, 1)}, rig.uniform(-9, 9)};
    const map::Snapshot& now = rig.send(pose);
    const Vec2 hit = pose.position + 3 * unit_vector(pose.heading + rig.scan.first_angle);
    double nearest = now.distance(hit);
    for (const Vec2 point : now.moving()) nearest = std::min(nearest, norm(point - hit));
    ASSERT_LT(nearest, 0.1) << trial;
  }
}

TEST(ObstacleLayer, NeverClearsTheMapAndTakesAnother) {
  LidarRig rig(small_robot(), hall_map(false));
  for (int scan = 0; scan < 5; ++scan) rig.look({.posts = {{{1, 2}, 0.2}}}, {});
  EXPECT_NEAR(rig.layer.for_tick().distance({2, 0}), 1, 1e-9);
  EXPECT_NEAR(rig.layer.for_tick().distance({1, 1}), 0.8, 0.03);
  EXPECT_EQ(rig.layer.for_tick().bounds().high, (Vec2{5, 5}));
  rig.layer.replace_map(nullptr);
  EXPECT_NEAR(rig.layer.for_tick().distance({2, 0}), norm({1, 2}) - 0.2, 0.03);
  EXPECT_NEAR(rig.layer.for_tick().bounds().high.x, 10, 0.01);

  map::ObstacleLayer blind({.body = small_robot()});
  blind.replace_map(hall_map(true));
  EXPECT_NEAR(blind.for_tick().vehicle_distance({{2, 0}}, 2), 0.746, 1e-9);
  EXPECT_FALSE(blind.for_tick().covers_unseen({{-3, 0}}));
}

TEST(KnownSpace, IsWhatARayCasterCanSee) {
  LidarRig rig({.clearance = 0.1});
  rig.noise = 0;
  LidarScene scene;
  while (scene.posts.size() < 25)
    scene.posts.push_back({rig.uniform(1, 9) * unit_vector(rig.uniform(-pi, pi)), 0.2});
  const map::Snapshot& now = rig.look(scene, {{}, 0.7});
  // How many of the points across a disc are in sight.
  const auto in_sight = [&](Vec2 centre, double radius) {
    int count = 0;
    for (int place = 0; place < 32; ++place) {
      const Vec2 point = centre + radius * unit_vector(place * pi / 16);
      count += static_cast<int>(std::abs(wrap_angle(angle_of(point) - 0.7)) < 135 * degree &&
                                norm(point) < std::min(10.0, scene.cast({}, angle_of(point))));
    }
    return count;
  };
  std::array<int, 2> judged{};
  for (int query = 0; query < 600; ++query) {
    const Vec2 position{rig.uniform(-11, 11), rig.uniform(-11, 11)};
    if (in_sight(position, 0.18) == 32) {
      ++judged[0];
      ASSERT_FALSE(now.covers_unseen({position})) << query;
    } else if (in_sight(position, 0.03) == 0) {
      ++judged[1];
      ASSERT_TRUE(now.covers_unseen({position})) << query;
    }
  }
  EXPECT_THAT(judged, testing::Each(testing::Gt(100)));
}

TEST(KnownSpace, HasNoSliversBesideAPost) {
  for (int trial = 0; trial < 12; ++trial) {
    LidarRig rig;
    rig.random.seed(trial);
    const Pose start{{rig.uniform(0, 1), rig.uniform(0, 1)}, rig.uniform(-pi, pi)};
    const Vec2 forward = unit_vector(start.heading);
    const Vec2 aside = (0.215 + 0.02 + 0.075) * left_of(forward);
    const Vec2 gate = start.position + 1.5 * forward;
    rig.layer.note_start(start.position);
    const map::Snapshot& now =
        rig.look({.posts = {{gate + aside, 0.075}, {gate - aside, 0.075}}}, start);
    for (int step = 0; step < 60; ++step)
      ASSERT_FALSE(now.covers_unseen({start.position + 0.04 * step * forward, start.heading}));
  }
}

TEST(KnownSpace, HoldsTheStartsDiscAndWhereTheBodyStood) {
  LidarRig rig;
  std::ranges::fill(rig.ranges, std::nanf(""));
  rig.layer.note_start({1, 1});
  rig.layer.note_body({{5, 5}, 0.3});
  const map::Snapshot& now = rig.send();
  for (int turn = 0; turn < 60; ++turn) EXPECT_FALSE(now.covers_unseen({{1, 1}, 0.1 * turn}));
  EXPECT_TRUE(now.covers_unseen({{0.8, 1}, 0}));
  EXPECT_FALSE(now.covers_unseen({{5, 5}, 0.3}));
  EXPECT_TRUE(now.covers_unseen({{5, 5}, 1}));
  EXPECT_TRUE(now.covers_unseen({{std::nan(""), 5}, 1}));
}

TEST(KnownSpace, HoldsTheMapsFreeCellsButNotItsUnknownOnes) {
  LidarRig rig(small_robot(), hall_map(true));
  EXPECT_FALSE(rig.layer.for_tick().covers_unseen({{-1.7, 0}}));
  EXPECT_TRUE(rig.layer.for_tick().covers_unseen({{-1.9, 0}}));
  EXPECT_TRUE(rig.look({}, {}).covers_unseen({{-1.9, 0}}));
  EXPECT_FALSE(rig.look({}, {{}, pi}).covers_unseen({{-1.9, 0}}));
  rig.layer.replace_map(hall_map(false));
  EXPECT_FALSE(rig.layer.for_tick().covers_unseen({{4, 4}}));
}

TEST(ObstacleLayer, ForgetsWhatIsFarBehind) {
  LidarRig rig;
  rig.look({.posts = {{{2, 2}, 0.3}}}, {});
  EXPECT_LT(rig.look({}, {{100, 0}}).distance({2, 2}), 0.3);
  EXPECT_FALSE(rig.layer.for_tick().covers_unseen({{1, 0}}));
  EXPECT_GT(rig.look({}, {{130, 0}}).bounds().low.x, 10);
  EXPECT_EQ(rig.look({}, {{20, 0}}).distance({2, 2}), unlimited);
  EXPECT_TRUE(rig.layer.for_tick().covers_unseen({{1, 0}}));
}

TEST(ObstacleLayer, QueriesDoNotAllocate) {
  LidarRig rig(small_robot(), hall_map(true));
  rig.look({.posts = {{{1, 1}, 0.3}}}, {});
  rig.layer.replace_map(hall_map(true));
  const std::size_t before = allocations();
  const map::Snapshot& now = rig.layer.for_tick();
  const double gaps = now.distance({}) + now.vehicle_distance({}, unlimited);
  const bool unseen = now.covers_unseen({{-3, 0}}) && now.moving().empty();
  EXPECT_EQ(allocations(), before);
  EXPECT_TRUE(gaps > 1 && unseen);
}

}  // namespace
}  // namespace vfnav::test
