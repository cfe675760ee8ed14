// What `route` costs, to be read beside tick/ft_c2vf: a tick on paths of every length, and a plan.
#include <fmt/core.h>

#include <random>

#include "suite.hpp"
#include "timing.hpp"
#include "workload.hpp"

namespace vfnav::bench {
namespace {

constexpr const char* route_setting = R"(
rate: 100
timeout: 1e6
vehicle: {type: unicycle, limits: {max_speed: 1, max_yaw_rate: 1, max_curvature: 1}}
field: route
law: precise
mission: {waypoints: [{x: 0, y: 4, heading: 180 deg}]}
)";

/// A closed line that is all bend, with points as close as smoothing leaves them.
scenario::Scenario round_a_circle(const Inputs& inputs, double length) {
  const double radius = length / (2 * pi);
  const int links = static_cast<int>(length / 0.19);
  std::vector<LinePoint> points;
  for (int index = 0; index <= links; ++index) {
    const Vec2 tangent = unit_vector(2 * pi * index / links);
    points.push_back(
        {radius * (Vec2{0, 1} - left_of(tangent)), tangent, 1 / radius, length * index / links});
  }
  scenario::Scenario scenario = load_text(inputs, route_setting);
  scenario.mission.waypoints = {{}};
  scenario.mission.path = {.points = std::make_shared<std::vector<LinePoint>>(std::move(points)),
                           .closed = true};
  return scenario;
}

void time_route_ticks(benchmark::State& state, const scenario::Scenario& scenario) {
  const Workload workload(scenario);
  Replay replay(workload);
  measure_batches(
      state, [&] { return replay.next_batch(); },
      [&](std::size_t /*index*/) { return replay.tick().command; });
}

void time_route_plans(benchmark::State& state, const scenario::Scenario& scenario) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> share(-1, 1);
  std::vector<Leg> legs;
  for (int count = 0; count < 1000; ++count) {
    const Pose pose{{11 * share(random), 11 * share(random)}, pi * share(random)};
    legs.push_back(scenario.mission.leg(
        0, scenario.start, {.pose = pose, .forward = unit_vector(pose.heading)}, scenario.limits));
  }
  const auto field = scenario.make_field();
  measure(state, legs.size(), [&](std::size_t index) {
    field->begin(legs[index]);
    return field.get();
  });
}

void add_route_benchmarks(const Inputs& inputs) {
  add("route/plan/waypoint", [&inputs](benchmark::State& state) {
    time_route_plans(state, load_text(inputs, route_setting));
  });
  for (const int length : {20, 1000, 100'000}) {
    add(fmt::format("route/plan/line/{}m", length), [&inputs, length](benchmark::State& state) {
      time_route_plans(state, round_a_circle(inputs, length));
    });
    add(fmt::format("route/tick/line/{}m", length), [&inputs, length](benchmark::State& state) {
      time_route_ticks(state, round_a_circle(inputs, length));
    });
    add(fmt::format("route/tick/waypoint/{}m", length), [&inputs, length](benchmark::State& state) {
      time_route_ticks(state, load_text(inputs, route_setting,
                                        {fmt::format("mission.waypoints.0.x={}", length)}));
    });
  }
}

const Suite route_suite(add_route_benchmarks);

}  // namespace
}  // namespace vfnav::bench
