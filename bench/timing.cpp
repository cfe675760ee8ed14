#include "timing.hpp"

namespace vfnav::bench {

void report(benchmark::State& state, const metrics::Percentiles& seconds) {
  state.counters["p50_ns"] = 1e9 * seconds.p50;
  state.counters["p99_ns"] = 1e9 * seconds.p99;
  state.counters["p99.9_ns"] = 1e9 * seconds.p999;
  state.counters["max_ns"] = 1e9 * seconds.max;
}

}  // namespace vfnav::bench
