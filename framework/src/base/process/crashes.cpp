#include "process/crashes.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <exception>

#include "process/signals.hpp"

namespace vfnav::process {
namespace {

struct CrashSignal {
  int number;
  const char* text;
};

constexpr auto crash_signals = std::to_array<CrashSignal>({{SIGSEGV, "crashed (SIGSEGV)"},
                                                           {SIGBUS, "crashed (SIGBUS)"},
                                                           {SIGFPE, "crashed (SIGFPE)"},
                                                           {SIGILL, "crashed (SIGILL)"},
                                                           {SIGABRT, "crashed (SIGABRT)"},
                                                           {SIGTRAP, "crashed (SIGTRAP)"},
                                                           {SIGSYS, "crashed (SIGSYS)"}});

std::atomic<int> crash_guards = 0;
CrashRecord first_crash_record = nullptr;
std::terminate_handler previous_terminate = nullptr;
// The other models of thread-local storage may allocate on first use, in a signal handler too.
[[gnu::tls_model("initial-exec")]] thread_local CrashRecord* own_record = nullptr;

bool is_guarded() { return own_record != nullptr || crash_guards > 0; }

/// Returns only if the crash is to take its usual course.
void survive(const char* what) {
  if (!is_guarded()) return;
  if (own_record != nullptr) *own_record = what;
  const char* none = nullptr;
  if (first_crash_record.compare_exchange_strong(none, what)) {
    constexpr unsigned time_to_finish = 30;  // s, for the stop and then the records
    std::signal(SIGALRM, SIG_DFL);
    ::alarm(time_to_finish);
  }
  park_this_thread();
}

void on_crash_signal(int signal, siginfo_t* info, void* /*context*/) {
  // One that another process sent, as systemd's watchdog does, has harmed no thread.
  const bool was_sent = info->si_code <= 0 && info->si_pid != ::getpid();
  if (was_sent && is_guarded()) return note_signal(signal);
  survive(std::ranges::find(crash_signals, signal, &CrashSignal::number)->text);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_terminate() {
  survive("called std::terminate");
  previous_terminate();
}

// Each of these is used up by a call, so it is registered again for the next thread.
void on_exit_call() {
  if (is_guarded()) std::atexit(on_exit_call);
  survive("called exit()");
}

void on_quick_exit_call() {
  if (is_guarded()) std::at_quick_exit(on_quick_exit_call);
  survive("called quick_exit()");
}

/// exit() destroys its thread's thread-local objects first, so this catches it before any static
/// object is gone.
struct ExitTrap {
  ~ExitTrap() {
    if (own_record != nullptr) survive("called exit()");
  }
};

/// With the usual gap of one page, a function with a large array would step over the end of its
/// stack and into another thread's.
void widen_stack_gaps() {
  constexpr std::size_t gap = 1 << 20;  // bytes, as Linux leaves below the main thread's stack
  pthread_attr_t defaults;
  if (::pthread_getattr_default_np(&defaults) != 0) return;
  ::pthread_attr_setguardsize(&defaults, gap);
  ::pthread_setattr_default_np(&defaults);
  ::pthread_attr_destroy(&defaults);
}

}  // namespace

void install_crash_handlers() {
  if (previous_terminate != nullptr) return;
  struct sigaction action {};
  action.sa_sigaction = on_crash_signal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART;
  for (const CrashSignal& signal : crash_signals) ::sigaction(signal.number, &action, nullptr);
  previous_terminate = std::set_terminate(on_terminate);
  std::atexit(on_exit_call);
  std::at_quick_exit(on_quick_exit_call);
  widen_stack_gaps();
}

CrashGuard::CrashGuard() { ++crash_guards; }

CrashGuard::~CrashGuard() { --crash_guards; }

GuardedThread::GuardedThread(CrashRecord& record) {
  thread_local const ExitTrap trap;
  const stack_t stack{
      .ss_sp = signal_stack_.data(), .ss_flags = 0, .ss_size = signal_stack_.size()};
  ::sigaltstack(&stack, &previous_stack_);
  own_record = &record;
}

GuardedThread::~GuardedThread() {
  own_record = nullptr;
  ::sigaltstack(&previous_stack_, nullptr);
}

const char* first_crash() { return first_crash_record; }

void park_this_thread() {
  for (;;) ::pause();
}

void park_thread(pthread_t thread, const CrashRecord& record) {
  ::pthread_kill(thread, SIGABRT);
  constexpr int longest_wait = 20;  // ms: one period of a chassis's commands
  for (int waited = 0; waited < longest_wait && record == nullptr; ++waited) ::usleep(1000);
}

}  // namespace vfnav::process
