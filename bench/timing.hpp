// Times a short call: its mean, and the percentiles that a control loop cares about.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <functional>

#include "metrics/histogram.hpp"

namespace vfnav::bench {

using Clock = std::chrono::steady_clock;

/// Adds the columns p50_ns, p99_ns, p99.9_ns and max_ns. `seconds` is in s.
void report(benchmark::State& state, const metrics::Percentiles& seconds);

/// Makes that many calls of another benchmark, and gives the time that they took.
using Peer = std::function<Clock::duration(std::size_t calls)>;

/// Adds the column vs_inlined: the median ratio over short turns of each. A change in the machine's
/// speed or load touches both alike, so it is steadier than the ratio of two rows.
void report_ratio(benchmark::State& state, const Peer& own, const Peer& peer);

/// Times `call(index)` for each index below the count that `next_batch()` gives, which is not
/// timed, and again for the next batch. The mean comes from calls back to back. The percentiles
/// come from a second pass that reads the clock around each call, so they include what the `timer`
/// benchmark shows.
template <class NextBatch, class Call>
void measure_batches(benchmark::State& state, NextBatch next_batch, Call call,
                     const Peer& peer = {}) {
  std::size_t count = next_batch();
  std::size_t index = 0;
  const auto refill = [&] {
    count = next_batch();
    index = 0;
  };
  for ([[maybe_unused]] const auto iteration : state) {
    if (index == count) {
      state.PauseTiming();
      refill();
      state.ResumeTiming();
    }
    benchmark::DoNotOptimize(call(index++));
  }

  const auto time_calls = [&](std::size_t calls) {
    Clock::duration taken{};
    while (calls > 0) {
      if (index == count) refill();
      const std::size_t end = index + std::min(calls, count - index);
      calls -= end - index;
      const auto began = Clock::now();
      while (index < end) benchmark::DoNotOptimize(call(index++));
      taken += Clock::now() - began;
    }
    return taken;
  };
  constexpr benchmark::IterationCount most_samples = 100'000;
  metrics::Histogram durations;
  for (auto left = std::min(state.iterations(), most_samples); left > 0; --left) {
    durations.add(time_calls(1));
  }
  report(state, durations.percentiles());
  if (peer) report_ratio(state, time_calls, peer);
}

/// Times `call(index)`, going round the indices below `count`. It must return its result.
template <class Call>
void measure(benchmark::State& state, std::size_t count, Call call, const Peer& peer = {}) {
  std::size_t next = 0;
  const auto one_endless_batch = [] { return SIZE_MAX; };
  const auto call_next = [&](std::size_t /*index*/) {
    if (next == count) next = 0;
    return call(next++);
  };
  measure_batches(state, one_endless_batch, call_next, peer);
}

}  // namespace vfnav::bench
