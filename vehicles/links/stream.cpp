#include "links/stream.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>

#include "protocols/fields.hpp"

namespace vfnav::links {

Stream::Stream(Descriptor descriptor, std::string name, Tap tap)
    : descriptor_(std::move(descriptor)), name_(std::move(name)), tap_(std::move(tap)) {
  unsent_.reserve(buffer_.size());
}

std::string_view Stream::read() {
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
  constexpr int max_backlog = 512;  // bytes: 44 ms at 115200 baud
  send_unsent();
  int backlog = 0;
  ::ioctl(descriptor(), TIOCOUTQ, &backlog);
  if (!unsent_.empty() || backlog > max_backlog) {
    throw LinkError(name_, "it takes data more slowly than it is sent; check the cable and baud");
  }
  unsent_ = message;
  send_unsent();
  record_traffic(tap_, "tx ", message);
}

void Stream::send_unsent() {
  if (unsent_.empty()) return;
  const ssize_t count = ::write(descriptor(), unsent_.data(), unsent_.size());
  if (count < 0 && !would_wait()) throw LinkError(name_, "unplugged: " + last_error());
  if (count > 0) unsent_.erase(0, count);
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
