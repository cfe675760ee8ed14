#include "cyclictest.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>

#include <array>
#include <cstdio>

#include "metrics/histogram.hpp"

namespace vfnav::bench {

std::optional<metrics::Percentiles> run_cyclictest(int cycles, int priority) {
  // The child inherits this. With the usual 50 µs of slack it would be an easy peer to beat.
  prctl(PR_SET_TIMERSLACK, 1);
  const std::string command = fmt::format(
      "cyclictest --default-system --nsecs --verbose --interval=1000 --loops={} {} 2>/dev/null",
      cycles, priority > 0 ? fmt::format("--priority={}", priority) : "--policy=other");
  FILE* output = popen(command.c_str(), "r");
  if (output == nullptr) return std::nullopt;

  metrics::Histogram latenesses;
  int count = 0;
  for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), output) != nullptr;) {
    long nanoseconds = 0;  // each cycle's line is "thread: cycle: lateness"
    if (std::sscanf(line.data(), "%*d:%*d:%ld", &nanoseconds) != 1) continue;
    latenesses.add(std::chrono::nanoseconds(nanoseconds));
    ++count;
  }
  if (pclose(output) != 0 || count < cycles / 2) return std::nullopt;
  return latenesses.percentiles();
}

}  // namespace vfnav::bench
