// Times a short call: its mean, and the percentiles that a control loop cares about.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstddef>

#include "metrics/histogram.hpp"

namespace vfnav::bench {

using Clock = std::chrono::steady_clock;

/// Adds the columns p50_ns, p99_ns, p99.9_ns and max_ns. `seconds` is in s.
void report(benchmark::State& state, const metrics::Percentiles& seconds);

/// Times `call(index)` for each index below the count that `next_batch()` gives, which is not
/// timed, and again for the next batch. The mean comes from calls back to back. The percentiles
/// come from a second pass that reads the clock around each call, so they include what the `timer`
/// benchmark shows.
template <class NextBatch, class Call>
void measure_batches(benchmark::State& state, NextBatch next_batch, Call call) {
  std::size_t count = next_batch();
  std::size_t index = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    if (index == count) {
      state.PauseTiming();
      count = next_batch();
      index = 0;
      state.ResumeTiming();
    }
    benchmark::DoNotOptimize(call(index++));
  }

  constexpr benchmark::IterationCount most_samples = 100'000;
  metrics::Histogram durations;
  for (auto left = std::min(state.iterations(), most_samples); left > 0; --left) {
    if (index == count) {
      count = next_batch();
      index = 0;
    }
    const auto began = Clock::now();
    benchmark::DoNotOptimize(call(index++));
    durations.add(Clock::now() - began);
  }
  report(state, durations.percentiles());
}

/// Times `call(index)`, going round the indices below `count`. It must return its result.
template <class Call>
void measure(benchmark::State& state, std::size_t count, Call call) {
  std::size_t next = 0;
  const auto one_endless_batch = [] { return SIZE_MAX; };
  measure_batches(state, one_endless_batch, [&](std::size_t /*index*/) {
    if (next == count) next = 0;
    return call(next++);
  });
}

}  // namespace vfnav::bench
