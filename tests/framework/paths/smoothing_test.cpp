// A path is its straight segments: how it is read, and how far smoothing takes it from them.
#include "path_cases.hpp"

namespace vfnav::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Points sparse_polyline(Random& random, double sharpest) {
  Points points{{}};
  double heading = 0;
  for (int count = 0; count < 6; ++count) {
    points.push_back(points.back() + random.log_uniform(8, 120) * unit_vector(heading));
    heading += random.uniform(-sharpest, sharpest);
  }
  return points;
}

TEST(PathSmoothing, ASparsePathIsDrivenAlongItsSegments) {
  const Points points{{0, 0}, {100, 0}, {150, 50}, {250, 50}};
  for (const char* allowed : {"0.5", "20"}) {
    const auto scenario =
        load_table(point_table(points), {fmt::format("mission.path.max_deviation={}", allowed)});
    EXPECT_THAT(scenario.warnings, IsEmpty());
    EXPECT_LT(farthest_from_segments(drive_to_arrival(scenario), points), 0.2);
  }
}

TEST(PathSmoothing, SparsePathsStayWithinTheStatedDeviation) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Points points = sparse_polyline(random, 90 * degree);
    const double allowed = random.uniform(0.5, 3);
    const auto scenario =
        load_table(point_table(points), {fmt::format("mission.path.max_deviation={}", allowed)});
    EXPECT_THAT(scenario.warnings, IsEmpty()) << trial;
    EXPECT_LE(farthest_from_segments(scenario, points), allowed) << trial;
  }
}

TEST(PathSmoothing, AClosedPolygonWithLongSidesBeginsAndEndsAtItsFirstPoint) {
  Random random(7);
  for (int trial = 0; trial < 40; ++trial) {
    const Vec2 along = random.uniform(60, 200) * unit_vector(random.uniform(-pi, pi));
    const Vec2 across = random.log_uniform(0.02, 1) * left_of(along);
    const Vec2 first = trial % 2 == 0 ? Vec2{} : random.uniform(0.1, 0.9) * along;
    Points points{first, along, along + across, across, {}};
    const auto scenario = load_table(point_table(points),
                                     {"mission.path.closed=true", "mission.path.max_deviation=2"});
    EXPECT_THAT(scenario.warnings, IsEmpty()) << trial;
    const std::vector<LinePoint>& path = *scenario.mission.path->points;
    EXPECT_EQ(path.front().position, path.back().position);
    EXPECT_LT(norm(path.front().position - first), trial % 2 == 0 ? 1.5 : 0.01) << trial;
    EXPECT_NEAR(path_length(scenario), 2 * (norm(along) + norm(across)), 6) << trial;
    points.push_back(trial % 2 == 0 ? along : first);
    EXPECT_LT(farthest_from_segments(scenario, points), 1.2) << trial;
  }
}

TEST(PathSmoothing, WarnsAndDoesNotRefuseWhereOnlyTheSegmentsCannotBeKept) {
  // A curve through these points can be driven, but it lies metres from their segments.
  const auto scenario =
      load_table("0,0\n100,0\n150,50\n250,50\n", {"mission.path.max_deviation=0.02"});
  EXPECT_THAT(scenario.warnings,
              ElementsAre(HasSubstr("more than mission.path.max_deviation, 0.02 m")));
}

TEST(PathSmoothing, EvenlyBendingPointsGiveTheirCurveWhereItLiesWithinTheDeviation) {
  Points points = circle_of(12, 30);  // the circle lies 1.02 m from its chords
  const std::string table = point_table(points);
  const auto curve =
      load_table(table, {"mission.path.closed=true", "mission.path.max_deviation=1.1"});
  EXPECT_THAT(curve.warnings, IsEmpty());
  for (const LinePoint& point : *curve.mission.path->points) {
    ASSERT_NEAR(norm(point.position - Vec2{0, 30}), 30, 0.02);
  }
  const auto polygon = load_table(table, {"mission.path.closed=true"});
  points.push_back(points.front());
  EXPECT_LT(farthest_from_segments(polygon, points), 0.1);
  EXPECT_THAT(polygon.warnings, testing::Contains(HasSubstr("that curve is 1.02 m from")));
}

TEST(PathSmoothing, AHairpinSwingsWideAndTheWarningSaysByHowMuch) {
  Random random(2);
  for (int trial = 0; trial < 25; ++trial) {
    const double length = trial == 0 ? 20 : random.uniform(10, 70);
    const double gap = trial == 0 ? 1 : trial == 1 ? 1e-3 : random.uniform(0.05, 2.5);
    const Points points = rows_of(2, length, trial % 2 == 0 ? gap : -gap);
    const auto scenario = load_table(point_table(points));
    ASSERT_THAT(scenario.warnings, ElementsAre(HasSubstr("bends more tightly"))) << trial;
    const double told = number_after(scenario.warnings[0], "moves it by ");
    EXPECT_LE(farthest_from_segments(scenario, points), 1.01 * told) << trial;
    EXPECT_LT(told, 1.2 * small_car_path_radius) << trial;
    if (trial >= 4) continue;
    const Drive drive = drive_to_arrival(scenario);
    EXPECT_LT(farthest_from_segments(drive, points), told + 0.02) << trial;
    EXPECT_LT(drive.summary.metrics.path_length, 2 * length + 8) << trial;
  }
}

/// A receiver's position at rest: a random walk that is drawn back to the true place.
void add_drift(Points& points, Vec2 place, int count, double step, Random& random) {
  Vec2 error{};
  for (int index = 0; index < count; ++index) {
    error = 0.95 * error + random.pose(step * std::sqrt(3)).position;
    points.push_back(place + error);
  }
}

TEST(PathSmoothing, LeavesOutARecordedStandstill) {
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const double pitch = trial == 0 ? 1 : random.log_uniform(0.2, 2);
    const int count = static_cast<int>(50 / pitch);
    const int stop = static_cast<int>(count * random.uniform(0.3, 0.7));
    Points points;
    for (int index = 0; index <= count; ++index) {
      points.push_back({index * pitch, 0});
      if (index != stop) continue;
      add_drift(points, points.back(), static_cast<int>(random.log_uniform(30, 600)),
                random.uniform(0.03, 0.2), random);
    }
    const auto scenario = load_table(point_table(points),
                                     {trial % 2 == 0 ? "mission.path.max_deviation=3" : "seed=1"});
    EXPECT_NEAR(path_length(scenario), count * pitch, 0.15) << trial;
    EXPECT_LT(farthest_from_segments(scenario, {{0, 0}, {50, 0}}), 0.3) << trial;
    if (trial > 0) continue;
    EXPECT_THAT(scenario.warnings, ElementsAre(HasSubstr("recorded standstill")));
    EXPECT_NEAR(drive_to_arrival(scenario).summary.metrics.path_length, 50, 0.1);
  }
}

TEST(PathSmoothing, KeepsTheEndsAndTheCornerAtWhichARecordingStoodStill) {
  Random random(4);
  for (int trial = 0; trial < 20; ++trial) {
    Points points;
    add_drift(points, {0, 0}, 100, 0.1, random);
    for (int x = 1; x < 20; ++x) points.push_back({1.0 * x, 0});
    add_drift(points, {20, 0}, 100, 0.1, random);
    for (int y = 1; y < 20; ++y) points.push_back({20, 1.0 * y});
    add_drift(points, {20, 20}, 100, 0.1, random);
    const auto scenario = load_table(point_table(points));
    EXPECT_NEAR(path_length(scenario), 38.5, 2) << trial;
    EXPECT_LT(farthest_from_segments(scenario, {{-1, 0}, {20, 0}, {20, 21}}), 0.8) << trial;
  }
}

TEST(PathSmoothing, TakesNoDrawnPatternForAStandstill) {
  Points staircase{{-20, 0}, {-10, 0}};
  for (int step = 0; step < 8; ++step) {
    staircase.insert(staircase.end(), {{0.5 * step, 0.5 * step}, {0.5 * step + 0.5, 0.5 * step}});
  }
  Points short_rows = rows_of(12, 1.5, 0.4);
  short_rows.insert(short_rows.begin(), {{-20, 0}, {-10, 0}});
  for (const Points& points : {staircase, short_rows}) {
    EXPECT_THAT(load_table(point_table(points), {}, small_mower).warnings,
                testing::Each(testing::Not(HasSubstr("standstill"))));
  }
}

TEST(PathSmoothing, AMowerDrivesKilometresOfRows) {
  const auto scenario = load_table(point_table(rows_of(120, 40, 0.4)),
                                   {"mission.path.max_deviation=0.5"}, small_mower);
  const metrics::Summary summary = drive_to_arrival(scenario).summary;
  EXPECT_NEAR(summary.metrics.path_length, 4840, 15);
  EXPECT_LT(summary.cross_track_max.value(), 0.02);
}

TEST(PathSmoothing, LongPathsKeepToTheirRowsInFewPoints) {
  Random random(5);
  for (int trial = 0; trial < 3; ++trial) {
    const double length = random.uniform(800, 1200);
    const double spacing = random.uniform(0.2, 1);
    const Points points = rows_of(trial == 0 ? 100 : 10, length, spacing);
    const auto scenario =
        load_table(point_table(points), {"mission.path.max_deviation=0.2"}, small_mower);
    EXPECT_NEAR(path_length(scenario), static_cast<double>(points.size()) / 2 * length, 100);
    EXPECT_LT(scenario.mission.path->points->size(), 700'000);
    for (const LinePoint& point : *scenario.mission.path->points) {
      if (point.position.x < 3 || point.position.x > length - 3) continue;
      ASSERT_NEAR(std::remainder(point.position.y, spacing), 0, 1e-3) << trial;
    }
  }
}

TEST(PathPoints, MayBeGivenInline) {
  const auto end_of = [](const std::string& points) {
    return load_text(small_car, {"mission.path.points=" + points})
        .mission.waypoints[0]
        .pose.position;
  };
  EXPECT_LT(norm(end_of("[[0, 0], {x: 10, y: 0, speed: 1}, [20, 0, 0.5]]") - Vec2{20, 0}), 1e-9);
  // A thousandth of a degree of latitude at the equator.
  EXPECT_NEAR(end_of("[{latitude: 0, longitude: 9}, {latitude: 0.001, longitude: 9, speed: 1}]").y,
              110.574, 1e-3);
}

TEST(PathPoints, AreRefusedWithTheirLineAndTheRemedy) {
  const auto refusal = [](const std::string& path) {
    return input_error([&] {
      load_text(
          "vehicle: {type: ackermann, limits: {max_speed: 2, min_turn_radius: 1}}\n"
          "field: route\nlaw: precise\nmission:\n  path:\n    " +
          path);
    });
  };
  EXPECT_THAT(refusal("closed: true"), HasSubstr("either a file or points"));
  EXPECT_THAT(refusal("{file: a.csv, points: [[0, 0], [9, 0]]}"),
              HasSubstr("either a file or points"));
  EXPECT_THAT(refusal("points: []"), HasSubstr("points must be a list"));
  EXPECT_THAT(refusal("points: [[1, 1]]"),
              AllOf(HasSubstr("test.yaml:6"), HasSubstr("at least 2")));
  EXPECT_THAT(refusal("points: [[0, 0],\n      [9]]"),
              AllOf(HasSubstr("test.yaml:7"), HasSubstr("a point is [x, y]")));
  EXPECT_THAT(refusal("points: [[0, 0], [9, 0, -1]]"), HasSubstr("speed"));
  EXPECT_THAT(refusal("points: [[0, 0], {x: 9, y: 0, sped: 1}]"),
              HasSubstr("did you mean 'speed'"));
  EXPECT_THAT(refusal("points: [[0, 0], {latitude: 1, longitude: 1}]"), HasSubstr("add 'origin"));
}

TEST(PathPoints, ThatLookLikeDegreesAreNeverTakenAsMetresSilently) {
  Random random(6);
  for (int trial = 0; trial < 20; ++trial) {
    Vec2 place{random.uniform(-80, 80), random.uniform(-179, 179)};
    const double step = random.log_uniform(1e-6, 1e-2);
    std::string table;
    for (int row = 0; row < 11; ++row) {
      table += fmt::format("{},{}\n", place.x, place.y);
      place = place + step * unit_vector(0.2 * row);
    }
    std::string said;
    const std::string error = input_error([&] {
      said = load_table(table, {trial % 2 == 0 ? "seed=1" : "mission.path.closed=true"})
                 .warnings.at(0);
    });
    EXPECT_THAT(said + error, HasSubstr("p.csv:1: these numbers look like degrees")) << trial;
  }
  EXPECT_THAT(load_table("10,20\n12,20\n").warnings, IsEmpty());
  EXPECT_THAT(load_table("0,0\n0.4,0\n").warnings, IsEmpty());
}

}  // namespace
}  // namespace vfnav::test
