// What the benchmarks of routes among obstacles share.
#pragma once

#include <cstdlib>
#include <ctime>

#include "rrt_star.hpp"
#include "study/statistics.hpp"
#include "suite.hpp"

namespace vfnav::bench {

/// A benchmark that runs once, and reports in its counters.
inline void add_once(const std::string& name, std::function<void(benchmark::State&)> body) {
  add(name, std::move(body))->Iterations(1)->Unit(benchmark::kSecond);
}

inline std::filesystem::path nav2_map(const std::string& name) {
  const char* data = std::getenv("VFNAV_TEST_DATA");
  if (data == nullptr) throw std::runtime_error("VFNAV_TEST_DATA is not set");
  return std::filesystem::path(data) / "maps" / (name + ".yaml");
}

/// CPU time, in ms.
template <class Work>
double milliseconds_of(const Work& work) {
  const std::clock_t began = std::clock();
  work();
  return 1e3 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
}

/// Of the first plan, in ms.
inline double planning_time(const scenario::Scenario& trial) {
  const auto field = trial.make_field();
  const Leg leg = trial.mission.leg(
      0, trial.start, {.pose = trial.start, .forward = unit_vector(trial.start.heading)},
      trial.limits);
  return milliseconds_of([&] {
    try {
      field->begin(leg);
    } catch (const Unreachable&) {
      return;  // a refusal's time counts too
    }
  });
}

inline void report_planning(benchmark::State& state, const std::vector<double>& times) {
  const study::Statistics statistics = study::statistics_of(times);
  state.counters["plan_median_ms"] = statistics.median;
  state.counters["plan_max_ms"] = statistics.extremes.high;
}

/// Ours against a peer's, on the problems that it solves.
struct Comparison {
  double peer_solved = 0;
  double peer_aborts = 0;
  double both_solved = 0;
  double our_length = 0;
  double peer_length = 0;

  void add(double ours, const RrtResult& peer) {
    peer_aborts += peer.aborts;
    if (peer.length == unlimited) return;
    ++peer_solved;
    if (ours == unlimited) return;
    ++both_solved;
    our_length += ours;
    peer_length += peer.length;
  }

  void report(benchmark::State& state, const std::string& peer) const {
    state.counters[peer + "_solved"] = peer_solved;
    state.counters[peer + "_aborts"] = peer_aborts;
    state.counters[peer + "_solved_share"] = both_solved / peer_solved;
    state.counters[peer + "_length_ratio"] = our_length / peer_length;
  }
};

}  // namespace vfnav::bench
