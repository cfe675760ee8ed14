#include "hardware/watchdog.hpp"

#include <thread>

namespace vfnav::hardware {

Watchdog::Call::Call(Watchdog& watchdog, Part part, double timeout)
    : watchdog_(&watchdog), token_(++watchdog.calls_ << 8U | static_cast<std::uint8_t>(part)) {
  watchdog.timeout_.store(timeout, std::memory_order_release);
  watchdog.current_.store(token_, std::memory_order_release);
}

Watchdog::Call::~Call() {
  if (!watchdog_->current_.compare_exchange_strong(token_, 0)) process::park_this_thread();
}

// It counts its own looks rather than the time, so that a pause of the whole process is not blamed
// on a plugin.
std::optional<Watchdog::Failure> Watchdog::watch(const process::CrashRecord& crash,
                                                 const std::atomic<bool>& done) {
  constexpr std::chrono::duration<double> between_looks(0.005);  // half the least tick_timeout
  std::uint64_t before = 0;
  for (int looks = 0; !done; std::this_thread::sleep_for(between_looks)) {
    const char* crashed = crash;
    std::uint64_t token = current_.load(std::memory_order_acquire);
    looks = token != 0 && token == before ? looks + 1 : 0;
    before = token;
    const bool hung = looks > 0 && looks * between_looks.count() >= timeout_;
    if ((crashed != nullptr || hung) && current_.compare_exchange_strong(token, 0))
      return Failure{static_cast<Part>(token & 0xFFU), crashed != nullptr ? crashed : "hung"};
  }
  return std::nullopt;
}

}  // namespace vfnav::hardware
