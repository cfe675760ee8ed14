#include "process/signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace vfnav::process {
namespace {

std::atomic<int> first_signal = 0;

void catch_if_unhandled(int signal) {
  struct sigaction present {};
  if (::sigaction(signal, nullptr, &present) == 0 && present.sa_handler == SIG_DFL)
    std::signal(signal, note_signal);
}

}  // namespace

void note_signal(int signal) {
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
}

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, note_signal);
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

void catch_remaining_signals() {
  // A shell starts a background job with these two ignored, but a vehicle must stop for them.
  for (const int signal : {SIGTSTP, SIGQUIT}) std::signal(signal, note_signal);
  // A background job that uses its terminal goes on, where it would be suspended.
  for (const int signal : {SIGTTOU, SIGTTIN}) std::signal(signal, SIG_IGN);
  for (const int signal :
       {SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU, SIGIO, SIGPWR, SIGSTKFLT}) {
    catch_if_unhandled(signal);
  }
  for (int signal = SIGRTMIN; signal <= SIGRTMAX; ++signal) catch_if_unhandled(signal);
}

int caught_signal() { return first_signal.load(std::memory_order_relaxed); }

std::string_view interruption_text() {
  const char* name = sigabbrev_np(caught_signal());
  if (name == nullptr) return "stopped";
  thread_local std::array<char, 32> text;
  std::snprintf(text.data(), text.size(), "stopped by SIG%s", name);
  return text.data();
}

}  // namespace vfnav::process
