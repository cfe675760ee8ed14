// Tells the control thread when the planner's thread has hung or crashed.
#pragma once

#include "hardware/deadline_timer.hpp"
#include "process/crashes.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::hardware {

class PlannerWatch {
 public:
  /// A job that lasts `timeout`, in s, has hung.
  explicit PlannerWatch(double timeout) : timeout_(timeout) {}

  // For the planner's thread.
  process::CrashRecord& crash_record() { return crash_; }
  void begin_job() { busy_since_ = monotonic_now(); }
  void end_job() { busy_since_ = unlimited; }

  /// A literal such as "hung", or null. For any thread.
  const char* failure(double now) const {
    if (const char* crashed = crash_) return crashed;
    return now - busy_since_ > timeout_ ? "hung" : nullptr;
  }

 private:
  double timeout_;
  process::CrashRecord crash_ = nullptr;
  std::atomic<double> busy_since_ = unlimited;
};

}  // namespace vfnav::hardware
