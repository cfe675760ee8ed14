#include "process/crash_report.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "process/crashes.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"

namespace vfnav::process {
namespace {

std::atomic<bool> reporter_listens = false;
std::mutex notes_mutex;

[[noreturn]] void exit_with_fault(int /*signal*/ = 0) { ::_exit(3); }

/// A library such as oneTBB leaves one page below the stacks of its threads, and a large frame
/// would step over that into other memory. So the lowest part of this thread's stack is given up.
void widen_own_stack_gap() {
  constexpr std::size_t gap = 1 << 20;  // bytes, as Linux leaves below the main thread's stack
  thread_local bool is_wide = ::gettid() == ::getpid();
  pthread_attr_t own;
  if (std::exchange(is_wide, true) || ::pthread_getattr_np(::pthread_self(), &own) != 0) return;
  void* lowest = nullptr;
  std::size_t size = 0;
  ::pthread_attr_getstack(&own, &lowest, &size);
  ::pthread_attr_destroy(&own);
  if (size > 4 * gap) ::mprotect(lowest, gap, PROT_NONE);
}

}  // namespace

void Crash::blame(std::string plugin, std::string when) {
  if (!culprit.empty()) return;
  culprit = std::move(plugin);
  moment = std::move(when);
}

std::string Crash::reason() const {
  return (culprit.empty() ? "vfnav or one of its plugins" : culprit) + " " + what +
         (moment.empty() ? "" : " " + moment) + (trial.empty() ? "" : ", in " + trial);
}

/// A thread that has notes. The lists are under `notes_mutex`.
struct CrashNote::Thread {
  static inline std::vector<const Thread*> all;
  static inline thread_local Thread* own = nullptr;

  CrashRecord crash = nullptr;
  GuardedThread guarded{crash};
  std::vector<const Actions*> notes;  ///< the innermost first
};

CrashNote::CrashNote(Actions actions) : actions_(std::move(actions)) {
  if (!reporter_listens) return;
  const std::lock_guard lock(notes_mutex);
  if (Thread::own == nullptr) {
    widen_own_stack_gap();
    owned_thread_ = std::make_unique<Thread>();
    Thread::own = owned_thread_.get();
    Thread::all.push_back(Thread::own);
  }
  thread_ = Thread::own;
  thread_->notes.insert(thread_->notes.begin(), &actions_);
}

CrashNote::~CrashNote() {
  if (thread_ == nullptr) return;
  std::unique_lock lock(notes_mutex);
  if (first_crash() != nullptr) {
    lock.unlock();
    park_this_thread();
  }
  std::erase(thread_->notes, &actions_);
  if (!owned_thread_) return;
  std::erase(Thread::all, thread_);
  Thread::own = nullptr;
}

struct CrashReporter::Parts {
  using Notes = std::vector<const CrashNote::Actions*>;

  static void watch(const std::stop_token& stop) {
    constexpr std::chrono::milliseconds interval(20);  // a signal handler cannot notify
    std::mutex mutex;
    std::condition_variable_any stopped;
    std::unique_lock lock(mutex);
    while (first_crash() == nullptr) {
      if (stop.stop_requested()) return;
      stopped.wait_for(lock, stop, interval, [] { return false; });
    }
    // The crashed thread may hold a lock that is needed here. Then the alarm of crashes.hpp rings.
    std::signal(SIGALRM, exit_with_fault);
    report();
    exit_with_fault();
  }

  static void report() {
    Crash crash{.what = first_crash()};
    Notes crashed;
    Notes reporters;
    {
      const std::lock_guard lock(notes_mutex);
      reporter_listens = false;
      const auto& threads = CrashNote::Thread::all;
      const auto found = std::ranges::find_if(
          threads, [](const auto* thread) { return thread->crash == first_crash(); });
      if (found != threads.end()) crashed = (*found)->notes;
      if (!threads.empty()) reporters = threads.front()->notes;
    }
    if (crashed.empty()) {
      crash.blame("a thread that a plugin started", "");
      std::this_thread::sleep_for(std::chrono::milliseconds(200));  // for stop_for_crash_report
    }
    for (const CrashNote::Actions* note : crashed) {
      if (note->describe) note->describe(crash);
    }
    log::error(crash.reason());
    for (const CrashNote::Actions* note : reporters) {
      try {
        if (note->save) note->save(crash);
      } catch (...) {
        log::error(text::current_failure());
      }
    }
  }

  // They end in reverse order, so the watcher outlasts any crash that parks this thread.
  std::jthread watcher{watch};
  CrashGuard guard;
  CrashNote outermost{CrashNote::Actions{}};
};

CrashReporter::CrashReporter() {
  if (reporter_listens.exchange(true)) return;
  // This also makes the logger before the crash handlers, so that exit() cannot destroy it.
  log::debug("watching for crashes");
  install_crash_handlers();
  parts_ = std::make_unique<Parts>();
}

CrashReporter::~CrashReporter() {
  if (parts_) reporter_listens = false;
}

void stop_for_crash_report() {
  if (first_crash() != nullptr) park_this_thread();
}

}  // namespace vfnav::process
