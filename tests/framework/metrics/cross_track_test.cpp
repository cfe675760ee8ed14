// The cross-track error, on motions whose offset from the path is known.
#include "metrics/cross_track.hpp"

#include "../paths/path_cases.hpp"

namespace vfnav::test {
namespace {

/// Moves beside the path at `offset(station)`, and expects that as the error at each of its points.
void expect_known_offsets(const scenario::Scenario& scenario, int laps,
                          const std::function<double(double)>& offset) {
  metrics::CrossTrack cross_track(scenario.mission, 1 / scenario.limits.max_curvature);
  double squares = 0;
  double count = 0;
  for (int lap = 0; lap < laps; ++lap) {
    for (const LinePoint& point : *scenario.mission.path->points) {
      const double error = offset(lap * path_length(scenario) + point.station);
      const Pose pose{point.position + error * left_of(point.tangent), angle_of(point.tangent)};
      ASSERT_NEAR(cross_track.add(pose, {}), error, 1e-4) << lap << ", " << point.station;
      squares += error * error;
      ++count;
    }
  }
  EXPECT_NEAR(cross_track.rms().value(), std::sqrt(squares / count), 1e-3);
}

TEST(CrossTrack, KeepsItsPlaceAtACrossingThroughEveryLap) {
  Points eight;
  for (int index = 0; index < 60; ++index) {
    eight.push_back({12 * std::sin(pi * index / 30), 5 * std::sin(pi * index / 15)});
  }
  expect_known_offsets(
      load_table(point_table(eight), {"mission.path.closed=true", "mission.loops=3"}), 3,
      [](double station) { return 0.8 * std::sin(station / 7); });
}

TEST(CrossTrack, KeepsToItsRowThoughTheNextIsNearer) {
  // Within the turns, the offset is on their outer side or small.
  expect_known_offsets(
      load_table(point_table(rows_of(6, 10, 0.4)), {}, small_mower), 1,
      [](double station) { return 0.3 * std::pow(std::sin(pi * station / 10.2), 3); });
}

TEST(CrossTrack, IsExactBetweenThePointsOfACircle) {
  const auto scenario = load_table(point_table(circle_of(36, 3)), {"mission.path.closed=true"});
  metrics::CrossTrack cross_track(scenario.mission, 1.3);
  const double radius = norm(scenario.mission.path->points->front().position - Vec2{0, 3}) + 0.5;
  for (int step = 0; step < 600; ++step) {
    const Pose pose{Vec2{0, 3} + radius * unit_vector(0.01 * step - pi / 2), 0.01 * step};
    ASSERT_NEAR(cross_track.add(pose, {}), -0.5, 1e-3);
  }
  EXPECT_NEAR(cross_track.max().value(), 0.5, 1e-3);  // a steady error counts
}

TEST(CrossTrack, LeavesOutTheWayOntoThePathAndBackToItsStart) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    // Every third start is on the path, but beyond the point at which it must be joined.
    const Pose start = trial % 3 == 0 ? Pose{{random.uniform(14, 39), 0}, 0} : random.pose(20);
    const metrics::Summary summary =
        drive_to_arrival(load_table("0,0\n40,0\n", {start_at(start), "mission.loops=2"})).summary;
    EXPECT_LT(summary.cross_track_max.value(), 0.01) << trial;
  }
}

TEST(CrossTrack, FollowsATurnInPlaceAtEachCornerOfEveryLap) {
  // The sum of this lap's length rounds differently from lap to lap.
  const Settings settings{"vehicle.turn_in_place=true", "mission.path.closed=true",
                          "mission.loops=7", "vehicle.response={delay: 0.1, speed_lag: 0.2}"};
  const metrics::Summary summary =
      drive_to_arrival(load_table("0,0\n3.3,0\n3.3,2.7\n0.5,0.9\n", settings, small_mower)).summary;
  EXPECT_LT(summary.cross_track_max.value(), 0.02);
  EXPECT_NEAR(summary.metrics.path_length, 7 * 10.35, 0.2);
  EXPECT_LT(summary.metrics.mean_curvature, 0.2);
}

TEST(CrossTrack, HasNoMetricsWithoutAPathOrBeforeItIsJoined) {
  EXPECT_FALSE(drive(load_text(paper_scenario)).summary.cross_track_rms);
  EXPECT_FALSE(
      drive(load_table("0,0\n40,0\n", {"start.y=30", "timeout=3"})).summary.cross_track_rms);
}

}  // namespace
}  // namespace vfnav::test
