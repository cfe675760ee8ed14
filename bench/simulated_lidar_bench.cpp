// What one scan costs the simulator: among many circles, and in each given scenario with a lidar.
#include <random>

#include "map/obstacle_map.hpp"
#include "sim/lidar.hpp"
#include "suite.hpp"
#include "timing.hpp"
#include "workload.hpp"

namespace vfnav::bench {
namespace {

constexpr const char* lidar_setting = R"(
vehicle: {type: unicycle, clearance: 0.2}
field: route
law: precise
lidar: {range: 10, beams: 720}
mission: {waypoints: [{x: 5, y: 0}]}
)";

/// From seeded poses in the free space of the scenario's map, or else within 3 m of its start.
void time_simulated_scans(benchmark::State& state, const scenario::Scenario& scenario) {
  const bool has_map = scenario.obstacles && scenario.obstacles->map() != nullptr;
  const Vec2 start = scenario.start.position;
  const Box area =
      has_map ? scenario.obstacles->bounds() : Box{start - Vec2{3, 3}, start + Vec2{3, 3}};
  std::mt19937_64 random(1);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  std::vector<Pose> poses;
  for (int draw = 0; draw < 1000; ++draw) {
    const Vec2 position{between(area.low.x, area.high.x), between(area.low.y, area.high.y)};
    if (!has_map || scenario.obstacles->distance(position) > 0)
      poses.push_back({position, between(-pi, pi)});
  }
  if (poses.empty()) poses.push_back(scenario.start);
  sim::Lidar lidar(scenario);
  measure(state, poses.size(),
          [&](std::size_t index) { return lidar.scan(poses[index], 0).ranges[0]; });
}

const Suite simulated_lidar_suite([](const Inputs& inputs) {
  add("simulated_lidar/400_circles", [&](benchmark::State& state) {
    scenario::Scenario scenario = load_text(inputs, lidar_setting);
    for (int row = -10; row < 10; ++row) {
      for (int column = -10; column < 10; ++column)
        scenario.sim.obstacles.push_back({.corners = {{0.5 * column, 0.5 * row}}, .radius = 0.075});
    }
    time_simulated_scans(state, scenario);
  });
  for (const NamedScenario& given : inputs.scenarios) {
    if (!given.scenario.lidar) continue;
    add("simulated_lidar/" + given.name,
        [&](benchmark::State& state) { time_simulated_scans(state, given.scenario); });
  }
});

}  // namespace
}  // namespace vfnav::bench
