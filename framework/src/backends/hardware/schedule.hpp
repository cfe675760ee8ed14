// When the controller ticks and when a command goes out. One timer beats at the faster of the two
// rates, and the other is a whole number of its beats.
#pragma once

#include "hardware/deadline_timer.hpp"
#include "metrics/histogram.hpp"

namespace vfnav::hardware {

class Schedule {
 public:
  /// What a wake-up is for. With neither a tick nor a command, it is only for input.
  struct Wakeup {
    double now = 0;    ///< s, on the monotonic clock
    double pause = 0;  ///< s since the wake-up before
    bool tick = false;
    bool command = false;
    std::int64_t dropped_ticks = 0;       ///< just before this one
    std::chrono::nanoseconds lateness{};  ///< of the tick
  };

  /// `rate` is the ticks', in Hz. `command_period` is the chassis's, in s.
  Schedule(double rate, double command_period);

  double beat_period() const { return beat_period_; }

  /// Sleeps until the next beat, or until a descriptor can be read. The first call starts the
  /// timer, and throws std::system_error if it cannot.
  Wakeup wait(std::array<int, 2> descriptors);

 private:
  std::int64_t beats_per_tick_;
  std::int64_t beats_per_command_;
  double beat_period_;  ///< s
  std::optional<DeadlineTimer> timer_;
  std::int64_t beat_ = 0;
  double woke_at_ = 0;
};

/// How well the ticks kept to the schedule.
class TickTiming {
 public:
  void add(const Schedule::Wakeup& wakeup, std::chrono::nanoseconds duration);
  void report(metrics::LoopStatistics& statistics) const;

 private:
  std::int64_t missed_ticks_ = 0;
  metrics::Histogram durations_;
  metrics::Histogram latenesses_;
};

}  // namespace vfnav::hardware
