// Routes on Nav2's depot and warehouse, which VFNAV_TEST_DATA must hold under maps/.
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "map_files/map_cache.hpp"
#include "map_files/ros_map.hpp"
#include "planning_time.hpp"
#include "rrt_star.hpp"
#include "sim/simulation.hpp"
#include "study/trial.hpp"
#include "suite.hpp"
#include "text/output_file.hpp"

namespace vfnav::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t ideal_variant = 0;
constexpr std::size_t typical_variant = 1;

study::Study pose_pairs(const Inputs& inputs, const fs::path& map) {
  return study::load(config::read_yaml(VFNAV_POSE_PAIRS), inputs.registry,
                     {"scenario.map=" + map.string()});
}

/// From the cells themselves rather than the distance field, as far as `reach`. The map is upright.
double distance_to_cells(const map::Occupancy& map, Vec2 position, double reach) {
  const Vec2 point = (position - map.origin.position) / map.resolution;
  const long span = std::lround(reach / map.resolution) + 2;
  double least = reach / map.resolution;
  for (long row = std::lround(point.y) - span; row <= std::lround(point.y) + span; ++row) {
    for (long column = std::lround(point.x) - span; column <= std::lround(point.x) + span;
         ++column) {
      const bool inside = static_cast<std::size_t>(row) < map.height &&
                          static_cast<std::size_t>(column) < map.width;
      if (inside && map.at(column, row) == map::Cell::free) continue;
      const Vec2 low{static_cast<double>(column), static_cast<double>(row)};
      least = std::min(least, norm(point - Vec2{std::clamp(point.x, low.x, low.x + 1),
                                                std::clamp(point.y, low.y, low.y + 1)}));
    }
  }
  return least * map.resolution;
}

/// The drives of one variant.
struct Tally {
  double arrived = 0;
  double collisions = 0;
  double least_distance = 1;  ///< m

  /// The length driven; unlimited if it did not arrive.
  double drive(const scenario::Scenario& trial) {
    sim::Simulation simulation(trial);
    const double reach = std::max(least_distance, trial.obstacles->clearance());
    double least = reach;
    for (bool over = false; !over;) {
      over = simulation.step().outcome.has_value();
      least = distance_to_cells(trial.obstacles->map()->occupancy(),
                                simulation.truth().pose.position, least);
    }
    least_distance = std::min(least_distance, least);
    const metrics::Summary summary = simulation.summary();
    const bool touched = least < (1 - 1e-9) * trial.obstacles->clearance();
    if (touched || summary.outcome == Outcome::collision) ++collisions;
    if (summary.outcome != Outcome::arrived) return unlimited;
    ++arrived;
    return summary.metrics.path_length;
  }

  void report(benchmark::State& state, const std::string& name) const {
    state.counters[name + "_arrived"] = arrived;
    state.counters[name + "_collisions"] = collisions;
    state.counters[name + "_least_m"] = least_distance;
  }
};

/// With the peer, each pair's figures go to NAME_pairs.csv in the present folder.
void drive_pairs(benchmark::State& state, const Inputs& inputs, const std::string& name,
                 bool with_peer) {
  const study::Study pairs = pose_pairs(inputs, nav2_map(name));
  std::vector<double> times;
  Tally ideal;
  Tally typical;
  Comparison comparison;
  std::optional<text::OutputFile> rows;
  if (with_peer) rows.emplace(name + "_pairs.csv").write("trial,plan_ms,length,rrt_star_length\n");
  while (state.KeepRunning()) {
    for (std::int64_t index = 0; index < pairs.trials; ++index) {
      const auto trial = load_trial(pairs, {ideal_variant, 0, index}, inputs.registry);
      times.push_back(planning_time(trial));
      const double length = ideal.drive(trial);
      typical.drive(load_trial(pairs, {typical_variant, 0, index}, inputs.registry));
      if (!rows) continue;
      const RrtResult peer = solve_with_ompl({.obstacles = trial.obstacles.get(),
                                              .clearance = trial.obstacles->clearance(),
                                              .bounds = trial.obstacles->bounds(),
                                              .radius = 1 / trial.limits.max_curvature,
                                              .start = trial.start,
                                              .goal = trial.mission.goal(0, trial.start).pose,
                                              .seed = static_cast<unsigned>(index + 1)});
      comparison.add(length, peer);
      rows->write(fmt::format("{},{},{},{}\n", index, times.back(), length, peer.length));
      rows->flush();
    }
  }
  report_planning(state, times);
  ideal.report(state, "ideal");
  typical.report(state, "typical");
  if (with_peer) comparison.report(state, "rrt");
}

/// The warehouse with `factor` times the floor, in cells of the same size.
void write_enlarged(double factor, const fs::path& file) {
  const map::Occupancy small = map::read_occupancy(nav2_map("warehouse"));
  const auto enlarged = [&](std::size_t side) {
    return static_cast<std::size_t>(std::ceil(std::sqrt(factor) * static_cast<double>(side)));
  };
  map::Occupancy large{.resolution = small.resolution,
                       .width = enlarged(small.width),
                       .height = enlarged(small.height)};
  for (std::size_t row = 0; row < large.height; ++row) {
    for (std::size_t column = 0; column < large.width; ++column) {
      large.cells.push_back(
          small.at(column * small.width / large.width, row * small.height / large.height));
    }
  }
  map::write_occupancy(large, file);
}

/// The peak memory is the whole process's, so run one size at a time.
void prepare_and_plan(benchmark::State& state, const Inputs& inputs, double factor) {
  const fs::path folder = fs::temp_directory_path() / fmt::format("vfnav-bench-{}", getpid());
  const fs::path file = folder / "map.yaml";
  fs::create_directories(folder);
  write_enlarged(factor, file);
  std::vector<double> times;
  while (state.KeepRunning()) {
    state.counters["read_ms"] = milliseconds_of([&] { map::shared_map(file, false); });
    const study::Study pairs = pose_pairs(inputs, file);
    for (std::int64_t index = 0; index < 50; ++index) {
      const auto trial = load_trial(pairs, {ideal_variant, 0, index}, inputs.registry);
      if (index == 0) {
        const Vec2 start = trial.start.position;
        state.counters["regions_ms"] =
            milliseconds_of([&] { trial.obstacles->joined(start, start); });
        state.counters["cells"] =
            static_cast<double>(trial.obstacles->map()->occupancy().cells.size());
      }
      times.push_back(planning_time(trial));
    }
  }
  fs::remove_all(folder);
  report_planning(state, times);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

const Suite map_suite([](const Inputs& inputs) {
  for (const bool with_peer : {false, true}) {
    for (const std::string name : {"depot", "warehouse"}) {
      add_once(
          (with_peer ? "beside_rrt_star/" : "alone/") + name,
          [&inputs, name, with_peer](auto& state) { drive_pairs(state, inputs, name, with_peer); });
    }
  }
  for (const int factor : {1, 10}) {
    add_once(fmt::format("size/{}x", factor),
             [&inputs, factor](auto& state) { prepare_and_plan(state, inputs, factor); });
  }
});

}  // namespace
}  // namespace vfnav::bench
