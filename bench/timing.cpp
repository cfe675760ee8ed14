#include "timing.hpp"

namespace vfnav::bench {

void report(benchmark::State& state, const metrics::Percentiles& seconds) {
  state.counters["p50_ns"] = 1e9 * seconds.p50;
  state.counters["p99_ns"] = 1e9 * seconds.p99;
  state.counters["p99.9_ns"] = 1e9 * seconds.p999;
  state.counters["max_ns"] = 1e9 * seconds.max;
}

void report_ratio(benchmark::State& state, const Peer& own, const Peer& peer) {
  constexpr benchmark::IterationCount turn = 4096;
  std::vector<double> ratios(
      std::clamp<benchmark::IterationCount>(state.iterations() / turn, 1, 51));
  for (double& ratio : ratios) ratio = std::chrono::duration<double>(own(turn)) / peer(turn);
  std::ranges::sort(ratios);
  state.counters["vs_inlined"] = ratios[ratios.size() / 2];
}

}  // namespace vfnav::bench
