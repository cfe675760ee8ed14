// An emulated device's end of a stream: a pseudo-terminal, or a TCP port on loopback.
#pragma once

#include <array>

#include "links/descriptor.hpp"
#include "protocols/scanner.hpp"

namespace vfnav::links {

/// Like a real device, it talks whether or not anyone listens, and never waits.
class DeviceEnd {
 public:
  enum class Kind { terminal, tcp };

  /// Throws LinkError.
  explicit DeviceEnd(Kind kind = Kind::terminal);

  /// What a host gives as its `device`.
  const std::string& address() const { return address_; }

  /// What has arrived, if anything. It is valid until the next call.
  std::string_view read();
  void write(std::string_view bytes);
  /// A few bytes of line noise.
  void write_noise();
  void unplug();

 private:
  void open_terminal();
  void listen();
  void accept();

  Kind kind_;
  std::string address_;
  Descriptor held_;  ///< the listening socket, or the terminal's other end, kept open between hosts
  Descriptor line_;
  unsigned noise_ = 1;
  std::array<char, protocols::Scanner::max_feed> buffer_{};
};

/// Tells an emulator when a periodic message is due.
class Cadence {
 public:
  explicit Cadence(double period) : period_(period) {}

  bool due(double time) {
    const auto count = static_cast<long>(time / period_ + 1e-6);
    return std::exchange(count_, count) != count;
  }

 private:
  double period_;
  long count_ = -1;
};

}  // namespace vfnav::links
