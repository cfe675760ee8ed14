#include "process/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstring>

namespace vfnav::process {
namespace {

std::atomic<int> first_signal = 0;

void remember(int signal) {
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
}

}  // namespace

void catch_signal(int signal) { std::signal(signal, remember); }

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) catch_signal(signal);
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

int caught_signal() { return first_signal.load(std::memory_order_relaxed); }

std::string interruption_reason() {
  const char* name = sigabbrev_np(caught_signal());
  return name != nullptr ? std::string("stopped by SIG") + name : "stopped";
}

}  // namespace vfnav::process
