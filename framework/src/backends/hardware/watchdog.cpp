#include "hardware/watchdog.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

namespace vfnav::hardware {
namespace {

thread_local bool in_plugin = false;
std::atomic<int> caught_crash = 0;

[[noreturn]] void park_thread() {
  for (;;) ::pause();
}

void on_crash(int signal) {
  if (!in_plugin) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    return;
  }
  caught_crash = signal;
  ::alarm(30);  // the thread may hold a lock that the others need in order to finish
  park_thread();
}

}  // namespace

Watchdog::Call::Call(Watchdog& watchdog, Part part)
    : watchdog_(&watchdog), token_(++watchdog.calls_ << 8U | static_cast<std::uint8_t>(part)) {
  in_plugin = true;
  watchdog.current_.store(token_, std::memory_order_release);
}

Watchdog::Call::~Call() {
  if (!watchdog_->current_.compare_exchange_strong(token_, 0)) park_thread();
  in_plugin = false;
}

// It counts its own looks rather than the time, so that a pause of the whole process is not blamed
// on a plugin.
std::optional<Watchdog::Part> Watchdog::watch(double patience, const std::atomic<bool>& done) {
  constexpr std::chrono::duration<double> between_looks(0.005);
  std::uint64_t before = 0;
  for (int looks = 0; !done; std::this_thread::sleep_for(between_looks)) {
    std::uint64_t token = current_.load(std::memory_order_acquire);
    looks = token != 0 && token == before ? looks + 1 : 0;
    before = token;
    const auto part = static_cast<Part>(token & 0xFFU);
    const double allowed = crash_signal() != 0 ? 0 : patience;
    const bool overdue =
        looks > 0 && looks * between_looks.count() >= (part == Part::chassis ? 1 : allowed);
    if (overdue && current_.compare_exchange_strong(token, 0)) return part;
  }
  return std::nullopt;
}

void catch_crashes() {
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) std::signal(signal, on_crash);
}

void survive_crash() { in_plugin = true; }

int crash_signal() { return caught_crash.load(std::memory_order_relaxed); }

}  // namespace vfnav::hardware
