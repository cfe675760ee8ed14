#include "hardware/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vfnav::hardware {
namespace {

/// Keeps a ratio such as 0.02 s to 50 Hz from being rounded to the wrong whole number.
constexpr double ratio_rounding = 1e-6;

std::int64_t at_least_one(double count) {
  return std::max<std::int64_t>(1, static_cast<std::int64_t>(count));
}

}  // namespace

Schedule::Schedule(double rate, double command_period)
    : beats_per_tick_(at_least_one(std::ceil(1 / (rate * command_period) - ratio_rounding))),
      beats_per_command_(at_least_one(rate * command_period + ratio_rounding)),
      beat_period_(1 / (rate * static_cast<double>(beats_per_tick_))) {}

Schedule::Wakeup Schedule::wait(std::array<int, 2> descriptors) {
  if (!timer_) timer_.emplace(beat_period_);
  const std::optional<DeadlineTimer::Beat> beat = timer_->wait(descriptors);
  const double now = monotonic_now();
  const double pause = now - std::exchange(woke_at_, now);
  if (!beat) return {.now = now, .pause = pause};

  const std::int64_t before = std::exchange(beat_, beat->number);
  const std::int64_t ticks = beat_ / beats_per_tick_ - before / beats_per_tick_;
  // The beat's lateness counts from the first that was waited for, which may not be a tick's.
  const std::int64_t beats_to_tick = beats_per_tick_ - 1 - before % beats_per_tick_;
  return {.now = now,
          .pause = pause,
          .tick = ticks > 0,
          .command = beat_ / beats_per_command_ > before / beats_per_command_,
          .dropped_ticks = std::max<std::int64_t>(0, ticks - 1),
          .lateness = beat->lateness - beats_to_tick * timer_->period()};
}

void TickTiming::add(const Schedule::Wakeup& wakeup, std::chrono::nanoseconds duration) {
  missed_ticks_ += wakeup.dropped_ticks;
  durations_.add(duration);
  latenesses_.add(wakeup.lateness);
}

void TickTiming::report(metrics::LoopStatistics& statistics) const {
  statistics.missed_ticks = missed_ticks_;
  statistics.latency = durations_.percentiles();
  statistics.lateness = latenesses_.percentiles();
}

}  // namespace vfnav::hardware
