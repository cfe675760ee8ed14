// Tells the control thread when the planner's thread, or a feed's, has hung or crashed.
#pragma once

#include "hardware/deadline_timer.hpp"
#include "process/crashes.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::hardware {

class PlannerWatch {
 public:
  /// A job that lasts `timeout`, in s, has hung.
  explicit PlannerWatch(double timeout) : timeout_(timeout) {}

  // For the thread that is watched.
  process::CrashRecord& crash_record() { return crash_; }
  void begin_job() { begin_job(timeout_); }
  /// For a job with a timeout of its own.
  void begin_job(double timeout) { deadline_ = monotonic_now() + timeout; }
  void end_job() { deadline_ = unlimited; }

  /// A literal such as "hung", or null. For any thread.
  const char* failure(double now) const {
    if (const char* crashed = crash_) return crashed;
    return now > deadline_ ? "hung" : nullptr;
  }

 private:
  double timeout_;
  process::CrashRecord crash_ = nullptr;
  std::atomic<double> deadline_ = unlimited;
};

}  // namespace vfnav::hardware
