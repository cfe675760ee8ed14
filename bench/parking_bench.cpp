// Parking a full-size car, and manoeuvres on open ground. VFNAV_TEST_DATA may hold the cases of
// TPCAP under parking/.
#include <fmt/core.h>

#include <cstdlib>

#include "map/obstacle_map.hpp"
#include "motion/reeds_shepp.hpp"
#include "planning_time.hpp"
#include "sim/simulation.hpp"
#include "support/parking_cases.hpp"

namespace vfnav::bench {
namespace {

using test::ParkingCase;

const std::vector<std::string> typical_car{
    "vehicle.response={delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}",
    "sim.noise={position: 0.01, heading: 0.002}"};

/// None without the data.
std::vector<ParkingCase> tpcap_cases() {
  const char* data = std::getenv("VFNAV_TEST_DATA");
  if (data == nullptr) return {};
  return test::read_tpcap(std::filesystem::path(data) / "parking");
}

struct Drives {
  double arrived = 0;
  double collisions = 0;
  double length = 0;  ///< m, of those that arrived
  double cusps = 0;

  /// The length driven; unlimited if it did not arrive.
  double drive(const scenario::Scenario& trial) {
    sim::Simulation simulation(trial);
    while (!simulation.step().outcome) continue;
    const metrics::Summary summary = simulation.summary();
    if (summary.outcome == Outcome::collision) ++collisions;
    if (summary.outcome != Outcome::arrived) return unlimited;
    ++arrived;
    length += summary.metrics.path_length;
    cusps += summary.direction_changes.value_or(0);
    return summary.metrics.path_length;
  }

  void report(benchmark::State& state, const std::string& name) const {
    state.counters[name + "_arrived"] = arrived;
    state.counters[name + "_collisions"] = collisions;
    state.counters[name + "_length_m"] = length;
    state.counters[name + "_cusps"] = cusps;
  }
};

RrtResult solve_parking(Peer peer, const ParkingCase& lot, const scenario::Scenario& trial) {
  constexpr Vec2 room{8, 8};  // m around the two ends, as in TPCAP's own planner
  const Box ends = Box{lot.start.position, lot.start.position}.with(lot.goal.position);
  const test::Polygon footprint = ParkingCase::car_at({});
  return solve_with_ompl({.peer = peer,
                          .obstacles = trial.obstacles.get(),
                          .footprint = footprint,
                          .bounds = {ends.low - room, ends.high + room},
                          .reverses = true,
                          .radius = 1 / trial.limits.max_curvature,
                          .start = lot.start,
                          .goal = lot.goal});
}

/// With the peers, each case's figures are printed too.
void park(benchmark::State& state, const Inputs& inputs, const std::vector<ParkingCase>& lots,
          bool with_peers) {
  std::vector<double> times;
  Drives ideal;
  Drives typical;
  Comparison rrt_star;
  Comparison bit_star;
  while (state.KeepRunning()) {
    for (const ParkingCase& lot : lots) {
      const scenario::Scenario trial = load_text(inputs, lot.scenario());
      times.push_back(planning_time(trial));
      const double length = ideal.drive(trial);
      typical.drive(load_text(inputs, lot.scenario(), typical_car));
      if (!with_peers) continue;
      const RrtResult rrt = solve_parking(Peer::rrt_star, lot, trial);
      const RrtResult bit = solve_parking(Peer::bit_star, lot, trial);
      rrt_star.add(length, rrt);
      bit_star.add(length, bit);
      fmt::print(stderr, "{}: {:.2f} m in {:.1f} ms; RRT* {:.2f} m; BIT* {:.2f} m\n", lot.name,
                 length, times.back(), rrt.length, bit.length);
    }
  }
  state.counters["cases"] = static_cast<double>(lots.size());
  report_planning(state, times);
  ideal.report(state, "ideal");
  typical.report(state, "typical");
  if (!with_peers) return;
  rrt_star.report(state, "rrt");
  bit_star.report(state, "bit");
}

/// To goals that are spread evenly within 5 turning radii.
void manoeuvre_on_open_ground(benchmark::State& state, const Inputs& inputs) {
  constexpr int pairs = 1000;
  constexpr double radius = 1.3;
  std::mt19937_64 engine(2026);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the pairs must repeat
  std::uniform_real_distribution<double> share;
  Drives ideal;
  double ratios = 0;
  while (state.KeepRunning()) {
    for (int pair = 0; pair < pairs; ++pair) {
      const double distance = 5 * radius * std::sqrt(share(engine));
      const Pose goal{distance * unit_vector(2 * pi * share(engine)), pi * (2 * share(engine) - 1)};
      const std::string text = fmt::format(
          "vehicle: {{type: ackermann, wheelbase: 0.66, limits: {{max_speed: 2, "
          "max_reverse_speed: 1, min_turn_radius: {}}}}}\nfield: route\nlaw: precise\n"
          "mission: {{waypoints: [{{x: {}, y: {}, heading: {}}}]}}",
          radius, goal.position.x, goal.position.y, goal.heading);
      ratios += ideal.drive(load_text(inputs, text)) / motion::reeds_shepp_length({}, goal, radius);
    }
  }
  ideal.report(state, "ideal");
  state.counters["mean_over_reeds_shepp"] = ratios / pairs;
}

const Suite parking_suite([](const Inputs& inputs) {
  constexpr unsigned seed = 2026;
  add_once("parking/beside_ompl", [&inputs](auto& state) {
    const std::vector<ParkingCase> cases = tpcap_cases();
    park(state, inputs, cases.empty() ? test::LotGenerator(seed).lots(12) : cases, true);
  });
  add_once("parking/lots", [&inputs](auto& state) {
    park(state, inputs, test::LotGenerator(seed).lots(150), false);
  });
  add_once("parking/open_ground",
           [&inputs](auto& state) { manoeuvre_on_open_ground(state, inputs); });
});

}  // namespace
}  // namespace vfnav::bench
