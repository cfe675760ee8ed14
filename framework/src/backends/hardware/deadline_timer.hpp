// Absolute deadlines on the monotonic clock, so that lateness never adds up.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

namespace vfnav::hardware {

/// s, on the monotonic clock.
double monotonic_now();

class DeadlineTimer {
 public:
  struct Beat {
    /// Of the latest deadline that has passed, from 1. Those skipped are dropped, never replayed.
    std::int64_t number = 0;
    std::chrono::nanoseconds lateness{};  ///< since the first deadline that was waited for
  };

  /// The first deadline is one `period`, in s, from now. Throws std::system_error.
  explicit DeadlineTimer(double period);
  DeadlineTimer(const DeadlineTimer&) = delete;
  DeadlineTimer& operator=(const DeadlineTimer&) = delete;
  ~DeadlineTimer();

  std::chrono::nanoseconds period() const { return period_; }

  /// Sleeps until the next deadline. It gives nothing if, before that, one of the descriptors can
  /// be read or a signal comes. Negative descriptors are ignored.
  std::optional<Beat> wait(std::array<int, 2> descriptors = {-1, -1});

 private:
  int timer_;
  std::chrono::nanoseconds period_;
  std::chrono::nanoseconds start_;
  std::int64_t number_ = 0;
};

}  // namespace vfnav::hardware
