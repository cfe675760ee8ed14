// Lets another thread take the devices over, without a lock, when the control thread hangs or
// crashes inside a plugin.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

namespace vfnav::hardware {

class Watchdog {
 public:
  /// Whose code the control thread is in.
  enum class Part : std::uint8_t { none, controller, pose, chassis };

  /// The span of a call into a plugin. If the watchdog has taken over meanwhile, the destructor
  /// never returns, so a plugin that comes back late cannot command anything.
  class Call {
   public:
    Call(Watchdog& watchdog, Part part);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

   private:
    Watchdog* watchdog_;
    std::uint64_t token_;
  };

  /// Returns nothing once `done`, or the part that has lasted `patience`, in s: the caller then
  /// stands in for the control thread. Only the chassis could send a stop, so giving up on it gains
  /// nothing but a message, and it gets a second.
  std::optional<Part> watch(double patience, const std::atomic<bool>& done);

 private:
  std::atomic<std::uint64_t> current_ = 0;  ///< the call's number, then a byte for its part
  std::atomic<std::uint64_t> calls_ = 0;
};

/// From now on a crash within a Call, or on a thread that has called `survive_crash`, only parks
/// that thread, so that another can stop the vehicle.
void catch_crashes();
void survive_crash();

/// The signal of a crash that was caught, or 0.
int crash_signal();

}  // namespace vfnav::hardware
