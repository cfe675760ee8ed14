// What a chassis and a pose source share. Times are in s on the monotonic clock.
#pragma once

#include "vfnav/emulator.hpp"

namespace vfnav {

/// Adds a line to the device's traffic record, which puts the time before it. It never waits, and
/// keeps `max_traffic_line` characters. Call it only from within the device's own functions.
using Tap = std::function<void(std::string_view line)>;
inline constexpr std::size_t max_traffic_line = 120;

/// `configure` must not touch the device: it is also called to check a scenario. Once the device is
/// open its functions run in the control loop, so they never wait, and allocate only when something
/// changes. They throw when the link fails, with a message that names it.
class Device : public Plugin {
 public:
  /// Connects, without enabling any motion. The destructor disconnects.
  virtual void open(const Tap& tap) = 0;

  /// A file descriptor that wakes the loop when it can be read. With -1 the device is still asked
  /// every tick.
  virtual int descriptor() const { return -1; }

  /// Called in place of `open`. Null if there is nothing to emulate, as for a pose source that
  /// listens to the chassis.
  virtual std::unique_ptr<Emulator> emulator() const { return nullptr; }
};

}  // namespace vfnav
