// The obstacle layer and replanning, on Nav2's warehouse, which VFNAV_TEST_DATA must hold under
// maps/. All times are CPU time, and there is one thread.
#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <numeric>

#include "control/planning/path_review.hpp"
#include "framework/map/correction_family.hpp"
#include "map/obstacle_map.hpp"
#include "planning_time.hpp"

namespace vfnav::bench {
namespace {

using PathPoints = std::vector<control::PlannedPath::Point>;

struct Robot {
  std::string name;
  std::string vehicle;  ///< its keys, but for the response
};

const std::array<Robot, 3> robots{
    {{"forward_car",
      "type: ackermann, wheelbase: 0.35, clearance: 0.45, "
      "limits: {max_speed: 2, max_yaw_rate: 1.5, min_turn_radius: 1}"},
     {"reversing_car",
      "type: ackermann, wheelbase: 0.35, footprint: {front: 0.5, rear: 0.15, width: 0.4}, "
      "limits: {max_speed: 2, max_yaw_rate: 1.5, min_turn_radius: 1, max_reverse_speed: 0.5}"},
     {"differential",
      "type: unicycle, turn_in_place: true, footprint: {front: 0.254, rear: 0.254, width: 0.43}, "
      "limits: {max_speed: 2, max_yaw_rate: 2, min_turn_radius: 0.5, max_reverse_speed: 0.5}"}}};

double percentile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values.at(static_cast<std::size_t>(std::ceil(share * static_cast<double>(values.size()))) -
                   1);
}

/// `rebuilds` are what such a task takes if everything were made anew.
void report_times(benchmark::State& state, const std::vector<double>& times,
                  const std::vector<double>& rebuilds) {
  state.counters["count"] = static_cast<double>(times.size());
  state.counters["median_ms"] = percentile(times, 0.5);
  state.counters["p90_ms"] = percentile(times, 0.9);
  state.counters["p99_ms"] = percentile(times, 0.99);
  state.counters["max_ms"] = percentile(times, 1);
  state.counters["rebuild_median_ms"] = percentile(rebuilds, 0.5);
  state.counters["p99_over_rebuild"] = percentile(times, 0.99) / percentile(rebuilds, 0.5);
}

/// A robot that is sent from anywhere to anywhere in the warehouse.
class Warehouse {
 public:
  Warehouse(const Inputs& inputs, const Robot& robot)
      : scenario_(load_text(
            inputs, fmt::format("vehicle: {{{}, response: {{delay: 0.04, speed_lag: 0.1, "
                                "steering_lag: 0.1}}}}\nfield: route\nlaw: precise\nmap: {}\n"
                                "lidar: {{range: 10}}\nstart: {{x: 0, y: 0, heading: 0}}\n"
                                "mission: {{waypoints: [{{x: 0, y: 1, heading: 0}}]}}",
                                robot.vehicle, nav2_map("warehouse").string()))),
        field_(scenario_.make_field()),
        leg_(scenario_.mission.leg(0, scenario_.start, {}, scenario_.limits)) {}

  const std::shared_ptr<const map::ObstacleMap>& mapped() const { return scenario_.obstacles; }
  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }

  /// Plans a new mission whose path is at least 15 m long.
  PathPoints next_mission() {
    while (true) {
      leg_.goal.pose = free_pose();
      const Pose start = free_pose();
      if (!mapped()->joined(start.position, leg_.goal.pose.position)) continue;
      PathPoints path = plan({.pose = start}, *mapped());
      if (!path.empty() && path.back().station >= 15) return path;
    }
  }

  /// To the mission's goal, in the planner's steps. Empty if there is no way.
  PathPoints plan(const State& start, const Obstacles& obstacles) {
    leg_.start = start;
    leg_.start.forward = unit_vector(start.pose.heading);
    leg_.obstacles = &obstacles;
    try {
      field_->begin(leg_);
    } catch (const Unreachable&) {
      return {};
    }
    return control::trace_plan(*field_, leg_, mapped()->clearance() / 6, mapped()->clearance());
  }

  /// The map with more in it.
  map::ObstacleMap with(std::vector<map::Shape> shapes) const {
    return {{mapped(), mapped()->map()}, std::move(shapes), 0};
  }

  /// ms to make the map's distance field anew.
  double rebuild_time() const {
    map::Occupancy cells = mapped()->map()->occupancy();
    return milliseconds_of([&] { const map::DistanceField field(std::move(cells), false); });
  }

 private:
  Pose free_pose() {
    const Box box = mapped()->bounds();
    while (true) {
      const Vec2 place{uniform(box.low.x, box.high.x), uniform(box.low.y, box.high.y)};
      if (mapped()->distance(place) >= 1.6) return {place, uniform(-pi, pi)};
    }
  }

  scenario::Scenario scenario_;
  std::shared_ptr<Field> field_;
  Leg leg_;
  std::mt19937 random_{101};  // the planner was developed with other seeds
};

map::Shape box_at(const Pose& pose, double side) {
  map::Shape box;
  for (int corner = 0; corner < 4; ++corner) {
    box.corners.push_back(pose.position +
                          side / std::numbers::sqrt2 * unit_vector(pose.heading + corner * pi / 2));
  }
  return box;
}

/// Gives `rig` a scan of `world`, and returns the ms that its layer took.
double scan(test::LidarRig& rig, const map::ObstacleMap& world, const Pose& pose) {
  double angle = pose.heading + rig.scan.first_angle;
  for (float& range : rig.ranges) {
    const Vec2 direction = unit_vector(angle);
    double length = 0;
    for (double gap = 1; gap > 0.002 && length < 11; length += gap)
      gap = world.distance(pose.position + length * direction);
    range = static_cast<float>(length + rig.noise * rig.normal(rig.random));
    angle += rig.scan.angle_step;
  }
  return milliseconds_of([&] {
    // The poses of 0.1 s at 250 Hz come with each scan.
    for (int earlier = 24; earlier >= 0; --earlier) {
      rig.layer.note_body(
          {pose.position - 0.005 * earlier * unit_vector(pose.heading), pose.heading});
    }
    rig.send(pose);
  });
}

/// Drives 12 missions at about 1.1 m/s, past boxes and crossing walkers that are not on the map.
void take_scans(benchmark::State& state, const Inputs& inputs, bool knows_the_map) {
  Warehouse warehouse(inputs, robots.back());
  test::LidarRig rig(warehouse.mapped()->body(), knows_the_map ? warehouse.mapped() : nullptr);
  std::vector<double> times;
  std::vector<double> rebuilds;
  while (state.KeepRunning()) {
    for (int mission = 0; mission < 12; ++mission) {
      const PathPoints path = warehouse.next_mission();
      for (std::size_t now = 0; now < path.size(); now += 2) {
        std::vector<map::Shape> shapes;
        for (std::size_t place = 0; place < path.size(); place += 100) {
          const Pose& pose = path[place].pose;
          const Vec2 aside = left_of(unit_vector(pose.heading));
          const double walked = 0.05 * (static_cast<double>(now) - static_cast<double>(place));
          shapes.push_back(box_at({pose.position + 1.2 * aside, pose.heading + 1}, 0.6));
          shapes.push_back({{pose.position - (walked + 2) * aside}, 0.25});
        }
        times.push_back(scan(rig, warehouse.with(std::move(shapes)), path[now].pose));
      }
      rebuilds.push_back(warehouse.rebuild_time());
    }
  }
  report_times(state, times, rebuilds);
}

/// Somewhere along its path, at 1 m/s, the robot sees a box on the path 3 to 8 m ahead. A replan is
/// all that the planner then does: it plans to the goal, traces the new path and checks it.
void replan(benchmark::State& state, const Inputs& inputs, const Robot& robot) {
  constexpr std::size_t replans = 2000;
  Warehouse warehouse(inputs, robot);
  std::vector<double> times;
  std::vector<double> rebuilds;
  std::vector<double> lengths;
  while (state.KeepRunning()) {
    const double field_time = std::min(warehouse.rebuild_time(), warehouse.rebuild_time());
    PathPoints path;
    for (int trial = 0; times.size() < replans; ++trial) {
      if (trial % 5 == 0) path = warehouse.next_mission();
      const auto at = [&](double station) {
        return std::ranges::lower_bound(path, station, {}, &PathPoints::value_type::station);
      };
      const auto here = at(warehouse.uniform(0, path.back().station - 11));
      const Pose place = at(here->station + warehouse.uniform(3, 8))->pose;
      const map::ObstacleMap world = warehouse.with(
          {box_at({place.position, warehouse.uniform(-pi, pi)}, warehouse.uniform(0.4, 1))});
      test::LidarRig rig(warehouse.mapped()->body(), warehouse.mapped());
      for (int count = 0; count < 2; ++count) scan(rig, world, here->pose);
      const map::Snapshot& seen = rig.layer.for_tick();
      const double touching = seen.body().touching_distance();
      const bool is_blocked = std::any_of(here, path.end(), [&](const auto& point) {
        return seen.vehicle_distance(point.pose, 1) <= touching;
      });
      if (!is_blocked || here->gear != Gear::forward || (here + 1)->gear != Gear::forward) continue;

      const double turn = wrap_angle((here + 1)->pose.heading - here->pose.heading);
      const State start{.pose = here->pose,
                        .speed = 1,
                        .curvature = turn / ((here + 1)->station - here->station)};
      times.push_back(milliseconds_of([&] {
        const auto fresh = std::make_shared<const control::PlannedPath>(
            control::PlannedPath{0, warehouse.plan(start, seen)});
        if (!fresh->points.empty() && !control::PathReview(fresh, seen).check(seen).blocked)
          lengths.push_back(fresh->points.back().station);
      }));
      // A plan from rest is not urgent, and is made with the whole effort.
      if (times.size() % 20 == 0)
        rebuilds.push_back(field_time +
                           milliseconds_of([&] { warehouse.plan({here->pose}, seen); }));
    }
  }
  report_times(state, times, rebuilds);
  state.counters["no_way"] = static_cast<double>(times.size() - lengths.size());
  state.counters["mean_length_m"] =
      std::accumulate(lengths.begin(), lengths.end(), 0.0) / static_cast<double>(lengths.size());
}

/// How soon a walker that comes into view, in any direction, is found to move.
void notice_walkers(benchmark::State& state) {
  std::vector<double> delays;
  while (state.KeepRunning()) {
    for (int trial = 0; trial < 500; ++trial) {
      test::LidarRig rig;
      rig.random.seed(1000 + trial);
      const Vec2 velocity = rig.uniform(0.3, 1.5) * unit_vector(rig.uniform(-pi, pi));
      const Vec2 driving{rig.uniform(0, 1.5), 0};
      const Vec2 start = rig.uniform(3, 9) * unit_vector(rig.uniform(-1.5, 1.5));
      const double radius = rig.uniform(0.2, 0.35);
      double time = 0;
      while (time < 2 && rig.look({.posts = {{start + time * velocity, radius}}}, {time * driving})
                             .moving()
                             .empty())
        time += 0.1;
      delays.push_back(time);
    }
  }
  state.counters["median_s"] = percentile(delays, 0.5);
  state.counters["p99_s"] = percentile(delays, 0.99);
  state.counters["max_s"] = percentile(delays, 1);
}

/// How often a correction of the pose makes still things move, and what its scan costs. The time
/// includes the casting of the beams.
void follow_corrections(benchmark::State& state, bool has_odometry) {
  std::vector<double> times;
  int misled = 0;
  while (state.KeepRunning()) {
    for (int trial = 0; trial < 500; ++trial) {
      test::CorrectedDrive drive(1000 + trial);
      drive.has_odometry = has_odometry;
      bool moves = false;
      for (int count = 0; count < 2 * test::corrected_scan; ++count) {
        const double time = milliseconds_of([&] { moves |= !drive.look(count).moving().empty(); });
        if (count == test::corrected_scan) times.push_back(time);
      }
      misled += static_cast<int>(moves);
    }
  }
  state.counters["misled"] = misled;
  state.counters["median_ms"] = percentile(times, 0.5);
  state.counters["p99_ms"] = percentile(times, 0.99);
}

/// An hour of scans at 10 Hz, on a drive of 5.4 km along an endless aisle with posts and a walker.
void drive_for_an_hour(benchmark::State& state) {
  const auto heap = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const double before = heap();
  test::LidarRig rig;
  std::array<double, 6> peaks{};  // of each ten minutes
  while (state.KeepRunning()) {
    for (int count = 0; count < 36'000; ++count) {
      const double x = 0.15 * count;
      test::LidarScene scene{.walls = {{{x - 11, 4}, {x + 11, 4}}, {{x - 11, -4}, {x + 11, -4}}}};
      for (int post = static_cast<int>(x) - 10; post <= x + 10; ++post)
        scene.posts.push_back(
            {{1.0 * post, (post % 2 == 0 ? 1 : -1) * (2.5 + std::sin(post))}, 0.1});
      scene.posts.push_back({{x + 5, 1.2 * std::sin(x / 3)}, 0.25});
      const Pose pose{{x, 0.5 * std::sin(x / 5)}, 0.1 * std::cos(x / 5)};
      rig.layer.note_body(pose);
      rig.look(scene, pose);
      if (count % 10 == 0) peaks.at(count / 6000) = std::max(peaks.at(count / 6000), heap());
    }
  }
  for (std::size_t part = 0; part < peaks.size(); ++part)
    state.counters[fmt::format("MiB_by_{}0_min", part + 1)] = (peaks.at(part) - before) / (1 << 20);
}

const Suite live_suite([](const Inputs& inputs) {
  add_once("scan/with_map", [&inputs](auto& state) { take_scans(state, inputs, true); });
  add_once("scan/without_map", [&inputs](auto& state) { take_scans(state, inputs, false); });
  for (const Robot& robot : robots) {
    add_once("replan/" + robot.name, [&](auto& state) { replan(state, inputs, robot); });
  }
  add_once("walkers", notice_walkers);
  add_once("corrections/followed", [](auto& state) { follow_corrections(state, true); });
  add_once("corrections/ignored", [](auto& state) { follow_corrections(state, false); });
  add_once("memory/hour", drive_for_an_hour);
});

}  // namespace
}  // namespace vfnav::bench
