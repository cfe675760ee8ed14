#include "links/udp.hpp"

#include <netdb.h>
#include <netinet/in.h>

namespace vfnav::links {

UdpSocket::UdpSocket(const std::string& url, Tap tap)
    : UdpSocket(url, parse_endpoint(url).value(), std::move(tap)) {}

UdpSocket::UdpSocket(std::string url, const Endpoint& endpoint, Tap tap)
    : url_(std::move(url)), tap_(std::move(tap)) {
  const Addresses found = resolve(url_, endpoint, SOCK_DGRAM);
  socket_ = Descriptor(::socket(found->ai_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (!socket_.is_open()) fail();
  if (url_.starts_with("udpout://")) {
    sender_.size = found->ai_addrlen;
    std::memcpy(&sender_.address, found->ai_addr, found->ai_addrlen);
    keep_to_sender();
  } else if (::bind(socket_.get(), found->ai_addr, found->ai_addrlen) != 0) {
    throw LinkError(
        url_, "cannot listen: " + last_error() +
                  "; give an address of this computer, and a port that no other program uses");
  }
}

UdpSocket UdpSocket::on_loopback() { return {"udpin://127.0.0.1", {"127.0.0.1", "0"}, {}}; }

bool UdpSocket::is_url(std::string_view url) {
  return (url.starts_with("udpin://") || url.starts_with("udpout://")) && parse_endpoint(url);
}

int UdpSocket::port() const {
  Peer own{.size = sizeof(sockaddr_storage)};
  if (::getsockname(socket_.get(), own.generic(), &own.size) != 0) fail();
  return ntohs(reinterpret_cast<const sockaddr_in*>(&own.address)->sin_port);
}

std::string_view UdpSocket::read() {
  sender_.size = sizeof sender_.address;
  const ssize_t count = ::recvfrom(socket_.get(), buffer_.data(), buffer_.size(), 0,
                                   sender_.generic(), &sender_.size);
  if (count < 0 && !would_wait()) fail();
  const std::string_view datagram(buffer_.data(), std::max<ssize_t>(count, 0));
  record_traffic(tap_, "rx ", datagram);
  return datagram;
}

void UdpSocket::answer_sender() { peer_ = sender_; }

void UdpSocket::keep_to_sender() {
  answer_sender();
  if (::connect(socket_.get(), peer_.generic(), peer_.size) != 0) fail();
}

void UdpSocket::write(std::string_view datagram) {
  if (peer_.size == 0) return;
  const auto send = [&] {
    const bool sent = ::sendto(socket_.get(), datagram.data(), datagram.size(), 0, peer_.generic(),
                               peer_.size) >= 0;
    if (sent) record_traffic(tap_, "tx ", datagram);
    return sent;
  };
  if (send()) return;
  // Linux reports an earlier datagram's error in place of sending this one, which may be a stop.
  const int error = errno;
  send();
  errno = error;
  fail();
}

void UdpSocket::fail() const {
  throw LinkError(url_, last_error() + "; check the network, the address and the port");
}

}  // namespace vfnav::links
