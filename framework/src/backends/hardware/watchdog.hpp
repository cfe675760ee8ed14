// Lets another thread take the devices over, without a lock, when the control thread hangs inside a
// plugin or crashes.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "process/crashes.hpp"

namespace vfnav::hardware {

class Watchdog {
 public:
  /// Whose code the control thread is in. A chassis has three parts, because it may still send a
  /// stop after another of its functions has failed.
  enum class Part : std::uint8_t {
    framework,
    connecting,
    controller,
    pose,
    chassis_feedback,
    chassis_command,
    chassis_stop,
  };

  struct Failure {
    Part part = Part::framework;
    const char* what = "";  ///< a literal: "hung", "crashed (SIGSEGV)"

    bool is_in_chassis() const { return part >= Part::chassis_feedback; }
  };

  /// The span of a call into a plugin, which has hung if it lasts `timeout`, in s. If the watchdog
  /// has taken over meanwhile, the destructor never returns, so a plugin that comes back late
  /// cannot command anything.
  class Call {
   public:
    Call(Watchdog& watchdog, Part part, double timeout);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

   private:
    Watchdog* watchdog_;
    std::uint64_t token_;
  };

  /// Returns nothing once `done`. Otherwise it returns when the control thread, whose record is
  /// `crash`, has failed. Another thread must then stand in for it.
  std::optional<Failure> watch(const process::CrashRecord& crash, const std::atomic<bool>& done);

 private:
  std::atomic<std::uint64_t> current_ = 0;  ///< the call's number, then a byte for its part
  std::atomic<std::uint64_t> calls_ = 0;
  std::atomic<double> timeout_ = 0;
};

}  // namespace vfnav::hardware
