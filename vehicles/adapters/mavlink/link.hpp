// MAVLink packets over a serial port, TCP or UDP. Failures throw links::LinkError.
#pragma once

#include <span>

#include "adapters/mavlink/arduplane.hpp"
#include "links/udp.hpp"

namespace vfnav::mavlink {

/// Throws Refusal.
void check_address(const links::Address& address);

/// Neither sending nor receiving waits.
class Link {
 public:
  /// It speaks as the companion computer of `system`, and hears only that system's autopilot.
  Link(const links::Address& address, std::uint8_t system, const Tap& tap);

  int descriptor() const { return udp_ ? udp_->descriptor() : stream_->descriptor(); }
  Party autopilot() const { return {system_, autopilot_component}; }
  /// The system of an autopilot that was heard but is not ours.
  std::optional<int> stranger() const { return stranger_; }

  void send(const Message& message);
  /// For the hand-back, of up to four messages. No backlog and no earlier error keeps them from
  /// being tried, and they replace what is still unsent. False if they have to wait.
  bool send_urgent(std::span<const Message> messages);

  /// Hands `take` what has arrived, but not so much that a flood could hold up the loop.
  template <class Take>
  void receive(Take take) {
    for (int reads = 0; reads < 64 && read(); ++reads) {
      while (const std::optional<Message> message = next()) take(*message);
    }
  }

 private:
  Frame frame_of(const Message& message);
  bool read();
  std::optional<Message> next();

  std::optional<links::UdpSocket> udp_;
  std::optional<links::Stream> stream_;
  protocols::Scanner scanner_{match};
  std::uint8_t system_;
  std::uint8_t sequence_ = 0;
  bool heard_ = false;
  std::optional<int> stranger_;
};

}  // namespace vfnav::mavlink
