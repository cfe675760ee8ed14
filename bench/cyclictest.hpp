// The peer of the hardware loop's wake-up: cyclictest, from the package rt-tests.
#pragma once

#include <optional>

#include "metrics/summary.hpp"

namespace vfnav::bench {

/// How late it woke, in s, over `cycles` of 1 ms, with SCHED_FIFO `priority` or else 0. Nothing if
/// it is not installed, or may not run.
std::optional<metrics::Percentiles> run_cyclictest(int cycles, int priority);

}  // namespace vfnav::bench
