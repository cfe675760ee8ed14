// A CAN bus, through the kernel or through a serial adapter. Failures throw LinkError.
#pragma once

#include <memory>
#include <span>

#include "links/stream.hpp"
#include "protocols/can_frame.hpp"

namespace vfnav::links {

/// Neither sending nor receiving waits.
class CanBus {
 public:
  virtual ~CanBus() = default;

  virtual int descriptor() const = 0;
  /// One cycle's frames. Each is tried, even if one before it fails.
  virtual void send(std::span<const protocols::CanFrame> frames) = 0;
  /// For a stop, which no backlog and no earlier error refuses. False if it has to wait.
  virtual bool send_urgent(std::span<const protocols::CanFrame> frames) {
    send(frames);
    return true;
  }
  /// The next data frame that has arrived from another node.
  virtual std::optional<protocols::CanFrame> receive() = 0;
};

/// `interface` must be up, and its bit rate set.
std::unique_ptr<CanBus> open_socketcan(const std::string& interface);

/// `bitrate` must have a protocols::slcan::bitrate_code.
std::unique_ptr<CanBus> open_slcan(Stream adapter, int bitrate);

}  // namespace vfnav::links
