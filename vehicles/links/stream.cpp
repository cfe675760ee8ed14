#include "links/stream.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>

#include "protocols/fields.hpp"

namespace vfnav::links {
namespace {

constexpr std::size_t max_unsent = 4096;  // bytes

}  // namespace

Stream::Stream(Descriptor descriptor, std::string name, Tap tap)
    : descriptor_(std::move(descriptor)), name_(std::move(name)), tap_(std::move(tap)) {
  unsent_.reserve(2 * max_unsent);
}

std::string_view Stream::read() {
  send_unsent();
  const ssize_t count = ::read(descriptor(), buffer_.data(), buffer_.size());
  if (count < 0 && would_wait()) return {};
  if (count <= 0) {
    throw LinkError(name_, count == 0 ? "unplugged or closed" : "unplugged: " + last_error());
  }
  has_heard_ = true;
  const std::string_view bytes(buffer_.data(), count);
  record_traffic(tap_, "rx ", bytes);
  return bytes;
}

void Stream::write(std::string_view message) {
  send_unsent();
  const Clock::time_point now = Clock::now();
  backlog_since_ = has_backlog() ? std::optional(backlog_since_.value_or(now)) : std::nullopt;
  const bool has_room = unsent_.size() + message.size() <= max_unsent;
  if (has_room) {
    unsent_ += message;
    send_unsent();
  }
  if (!has_room || now - backlog_since_.value_or(now) > max_backlog_time) {
    throw LinkError(name_, "it takes data more slowly than it is sent; check the cable and baud");
  }
}

bool Stream::write_urgent(std::string_view message) {
  unsent_.resize(begun_);
  unsent_ += message;
  send_unsent();
  return !has_backlog();
}

void Stream::send_unsent() {
  while (!unsent_.empty()) {
    const std::size_t size = begun_ > 0 ? begun_ : unsent_.size();
    const int before = bytes_in_driver();
    const ssize_t count = ::write(descriptor(), unsent_.data(), size);
    if (count < 0 && !would_wait()) throw LinkError(name_, "unplugged: " + last_error());
    if (count <= 0) return;
    largest_write_ = std::max(largest_write_, bytes_in_driver() - before);
    record_traffic(tap_, "tx ", std::string_view(unsent_).substr(0, count));
    unsent_.erase(0, count);
    begun_ = size - count;
  }
}

int Stream::bytes_in_driver() const {
  int count = 0;
  return ::ioctl(descriptor(), TIOCOUTQ, &count) == 0 ? count : 0;
}

// Not every driver counts bytes. Linux's USB driver, cdc-acm, counts a whole buffer of 1280 bytes
// or more for each write in flight, however short. So a few writes are never a backlog.
bool Stream::has_backlog() const {
  constexpr int normal_bytes = 512;  // 44 ms at 115200 baud
  constexpr int normal_writes = 4;
  return !unsent_.empty() ||
         bytes_in_driver() > std::max(normal_bytes, normal_writes * largest_write_);
}

void record_traffic(const Tap& tap, std::string_view direction, std::string_view bytes) {
  const std::size_t per_line = (max_traffic_line - direction.size()) / 2;
  for (std::size_t start = 0; tap && start < bytes.size(); start += per_line) {
    protocols::Bytes<max_traffic_line> line;
    line.append(direction);
    for (const char byte : bytes.substr(start, per_line)) {
      line.append_hex(static_cast<std::uint8_t>(byte), 2);
    }
    tap(line.view());
  }
}

void Address::check() const {
  if (is_tcp() ? !parse_endpoint(device)
               : device.empty() || device.find("://") != std::string::npos) {
    throw Refusal("device",
                  "device must be a serial port such as /dev/ttyUSB0, or an address such as "
                  "tcp://192.168.1.10:3001");
  }
  if (!is_standard_baud(baud)) {
    throw Refusal("baud", fmt::format("{} is not a standard baud rate; choose the device's, such "
                                      "as 115200 or 460800",
                                      baud));
  }
}

Stream Address::open(Tap tap) const {
  return {is_tcp() ? connect_tcp(device) : open_serial_port(device, baud), device, std::move(tap)};
}

}  // namespace vfnav::links
