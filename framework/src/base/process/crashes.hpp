// Keeps the process alive when one thread crashes, so that another can stop the vehicle. A crash is
// a fatal signal such as SIGSEGV or SIGABRT, std::terminate, exit() or quick_exit(). The thread
// that crashed is parked: it sleeps for ever, and its stack is never unwound.
#pragma once

#include <pthread.h>

#include <array>
#include <atomic>
#include <csignal>

namespace vfnav::process {

/// What happened to a thread, as a literal such as "crashed (SIGSEGV)". Null while it is alive.
using CrashRecord = std::atomic<const char*>;

/// Needed by all that follows, and before the threads are started. By itself it changes nothing
/// about a crash.
void install_crash_handlers();

/// While this exists, a crash on any thread only parks that thread. It may hold a lock that the
/// others need, so SIGALRM ends the process 30 s later if nothing else has.
class CrashGuard {
 public:
  CrashGuard();
  CrashGuard(const CrashGuard&) = delete;
  CrashGuard& operator=(const CrashGuard&) = delete;
  ~CrashGuard();
};

/// For a thread that calls plugins. While this exists, the thread's crash is written to `record`,
/// and is caught even if its stack has overflowed.
class GuardedThread {
 public:
  explicit GuardedThread(CrashRecord& record);
  GuardedThread(const GuardedThread&) = delete;
  GuardedThread& operator=(const GuardedThread&) = delete;
  ~GuardedThread();

 private:
  std::array<char, 65'536> signal_stack_{};  ///< five times the largest x86-64 signal frame
  stack_t previous_stack_{};
};

/// The first crash on any thread, or null.
const char* first_crash();

[[noreturn]] void park_this_thread();

/// Parks a guarded thread wherever it is. This counts as its crash, and so shows in its `record`.
/// It waits for that, but only briefly: a thread inside the kernel parks when it comes out.
void park_thread(pthread_t thread, const CrashRecord& record);

}  // namespace vfnav::process
