// Tells which plugin crashed where there is no vehicle to stop, and saves the records.
//
// Code that calls plugins leaves notes on its stack. A thread that crashes is parked, as in
// crashes.hpp, so its notes stay valid, and another thread reads them. Only the command line makes
// a CrashReporter. Without one, as in a user's process, a note does nothing.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "vfnav/plugin.hpp"

namespace vfnav::process {

/// Such as "law 'precise'".
inline std::string plugin_label(const Export& plugin) {
  return std::string(plugin.kind) + " '" + std::string(plugin.name) + "'";
}

struct Crash {
  std::string what{};     ///< such as "crashed (SIGSEGV)"
  std::string culprit{};  ///< such as "law 'precise'"
  std::string moment{};   ///< such as "at 1.20 s"
  std::string trial{};    ///< such as "trial 4 of variant 'ours'"

  /// The innermost note knows best, so only the first call counts.
  void blame(std::string plugin, std::string when);
  std::string reason() const;
};

/// A local variable. After a crash, no thread gets past the end of one.
class CrashNote {
 public:
  struct Actions {
    /// If this thread has crashed. The innermost note is asked first.
    std::function<void(Crash&)> describe{};
    /// After any crash, in the same order, if this is the thread that made the reporter.
    std::function<void(const Crash&)> save{};
  };

  explicit CrashNote(Actions actions);
  CrashNote(const CrashNote&) = delete;
  CrashNote& operator=(const CrashNote&) = delete;
  ~CrashNote();

 private:
  struct Thread;

  Actions actions_;
  Thread* thread_ = nullptr;              ///< null if no reporter listens
  std::unique_ptr<Thread> owned_thread_;  ///< by the outermost note

  friend class CrashReporter;
};

/// While one exists, a crash on any thread is logged and ends the process with status 3. It
/// installs signal handlers. Within another reporter's scope it adds nothing.
class CrashReporter {
 public:
  CrashReporter();
  CrashReporter(const CrashReporter&) = delete;
  CrashReporter& operator=(const CrashReporter&) = delete;
  ~CrashReporter();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// For a loop that changes what a note saves, in case a thread that a plugin started has crashed.
void stop_for_crash_report();

}  // namespace vfnav::process
