// A stream of bytes to a device. Once it is open it never waits. Failures throw LinkError.
#pragma once

#include <netdb.h>

#include <array>
#include <chrono>

#include "links/descriptor.hpp"
#include "protocols/scanner.hpp"
#include "vfnav/device.hpp"

namespace vfnav::links {

/// In hexadecimal, after `direction`, if there is a tap.
void record_traffic(const Tap& tap, std::string_view direction, std::string_view bytes);

class Stream {
 public:
  /// `descriptor` must not block. The traffic goes to `tap`, if there is one, in hexadecimal.
  Stream(Descriptor descriptor, std::string name, Tap tap = {});

  int descriptor() const { return descriptor_.get(); }
  const std::string& name() const { return name_; }
  bool has_heard() const { return has_heard_; }

  /// What has arrived, if anything. It is valid until the next call.
  std::string_view read();

  /// Sends `message` in one call, or keeps it until the driver has room. A message is never cut
  /// short, since half of one could be taken for another. It throws once a backlog has lasted for
  /// `max_backlog_time`, because the device would then act on old commands.
  void write(std::string_view message);

  /// For a stop, which no backlog and no earlier error refuses. It replaces the messages that the
  /// driver has not begun to take. False if it has to wait behind a backlog.
  bool write_urgent(std::string_view message);

  static constexpr std::chrono::milliseconds max_backlog_time{250};

 private:
  using Clock = std::chrono::steady_clock;

  void send_unsent();
  int bytes_in_driver() const;
  bool has_backlog() const;

  Descriptor descriptor_;
  std::string name_;
  Tap tap_;
  bool has_heard_ = false;
  std::string unsent_;
  std::size_t begun_ = 0;  ///< bytes at the front of `unsent_` that complete a partial write
  int largest_write_ = 0;  ///< the most that one write has added to `bytes_in_driver`
  std::optional<Clock::time_point> backlog_since_;
  std::array<char, protocols::Scanner::max_feed> buffer_{};
};

/// Where a device is: a serial port's path, or tcp://HOST:PORT.
struct Address {
  std::string device{};
  int baud = 115'200;

  bool is_tcp() const { return device.starts_with("tcp://"); }
  /// Throws Refusal, at `device` or `baud`.
  void check() const;
  Stream open(Tap tap = {}) const;
};

/// Raw, 8N1, without flow control, locked against other users, and with old input discarded.
Descriptor open_serial_port(const std::string& path, int baud);
bool is_standard_baud(int baud);

struct Endpoint {
  std::string host{};
  std::string port{};
};

/// From SCHEME://HOST:PORT.
std::optional<Endpoint> parse_endpoint(std::string_view url);
using Addresses = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;
/// `type` is SOCK_STREAM or SOCK_DGRAM.
Addresses resolve(const std::string& url, const Endpoint& endpoint, int type);
/// Waits a few seconds at most.
Descriptor connect_tcp(const std::string& url);

}  // namespace vfnav::links
