#include "hardware/deadline_timer.hpp"

#include <poll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace vfnav::hardware {
namespace {

using std::chrono::nanoseconds;

nanoseconds clock_reading() { return std::chrono::steady_clock::now().time_since_epoch(); }

timespec to_timespec(nanoseconds time) {
  return {.tv_sec = time.count() / std::nano::den, .tv_nsec = time.count() % std::nano::den};
}

}  // namespace

double monotonic_now() { return std::chrono::duration<double>(clock_reading()).count(); }

// A timerfd, unlike a poll's timeout, is absolute and has no slack.
DeadlineTimer::DeadlineTimer(double period)
    : timer_(::timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC)),
      period_(std::chrono::round<nanoseconds>(std::chrono::duration<double>(period))),
      start_(clock_reading()) {
  const itimerspec schedule{to_timespec(period_), to_timespec(start_ + period_)};
  if (::timerfd_settime(timer_, TFD_TIMER_ABSTIME, &schedule, nullptr) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot set a timer");
  }
}

DeadlineTimer::~DeadlineTimer() { ::close(timer_); }

std::optional<DeadlineTimer::Beat> DeadlineTimer::wait(std::array<int, 2> descriptors) {
  std::array<pollfd, 3> watched{
      {{timer_, POLLIN, 0}, {descriptors[0], POLLIN, 0}, {descriptors[1], POLLIN, 0}}};
  ::poll(watched.data(), watched.size(), -1);
  std::int64_t passed = 0;
  if (watched[0].revents == 0 || ::read(timer_, &passed, sizeof passed) <= 0) return std::nullopt;
  const nanoseconds lateness = clock_reading() - (start_ + (number_ + 1) * period_);
  number_ += passed;
  return Beat{number_, lateness};
}

}  // namespace vfnav::hardware
