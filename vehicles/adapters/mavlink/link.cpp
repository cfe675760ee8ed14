#include "adapters/mavlink/link.hpp"

#include <exception>

namespace vfnav::mavlink {

void check_address(const links::Address& address) {
  if (!address.device.starts_with("udp")) return address.check();
  if (links::UdpSocket::is_url(address.device)) return;
  throw Refusal("device",
                "write udpin://ADDRESS:PORT to listen for the autopilot, or udpout://HOST:PORT to "
                "call it");
}

Link::Link(const links::Address& address, std::uint8_t system, const Tap& tap) : system_(system) {
  if (links::UdpSocket::is_url(address.device)) {
    udp_.emplace(address.device, tap);
  } else {
    stream_.emplace(address.open(tap));
  }
}

Frame Link::frame_of(const Message& message) {
  return encode({{system_, companion_component}, sequence_++, message});
}

void Link::send(const Message& message) {
  const Frame frame = frame_of(message);
  udp_ ? udp_->write(frame.view()) : stream_->write(frame.view());
}

bool Link::send_urgent(std::span<const Message> messages) {
  if (stream_) {
    protocols::Bytes<256> frames;  // in one write, since a second would replace the first
    for (const Message& message : messages) frames.append(frame_of(message).view());
    return stream_->write_urgent(frames.view());
  }
  std::exception_ptr failure;
  for (const Message& message : messages) {
    try {
      send(message);
    } catch (const links::LinkError&) {
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
  return true;
}

bool Link::read() {
  const std::string_view bytes = udp_ ? udp_->read() : stream_->read();
  scanner_.feed(bytes);
  return !bytes.empty();
}

std::optional<Message> Link::next() {
  while (const std::optional<std::string_view> frame = scanner_.next()) {
    const Packet packet = decode(*frame);
    if (packet.sender == autopilot()) {
      if (!std::exchange(heard_, true) && udp_) udp_->keep_to_sender();
      return packet.message;
    }
    const auto* heartbeat = std::get_if<Heartbeat>(&packet.message);
    if (heartbeat && heartbeat->autopilot != autopilot_none) stranger_ = packet.sender.system;
  }
  return std::nullopt;
}

}  // namespace vfnav::mavlink
