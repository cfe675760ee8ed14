// Datagrams to and from one peer. It never waits. Failures throw LinkError.
#pragma once

#include <sys/socket.h>

#include "links/stream.hpp"

namespace vfnav::links {

class UdpSocket {
 public:
  /// udpout://HOST:PORT sends there, and hears only answers from there. udpin://ADDRESS:PORT
  /// listens there, and has no peer until it is told to answer one.
  explicit UdpSocket(const std::string& url, Tap tap = {});

  /// Listens on a free port of loopback, as an emulated device does.
  static UdpSocket on_loopback();

  static bool is_url(std::string_view url);

  int descriptor() const { return socket_.get(); }
  int port() const;

  /// The next datagram, if there is one. It is valid until the next call.
  std::string_view read();

  /// From now on, writes go to the sender of the last datagram.
  void answer_sender();
  /// The same, and no one else is heard.
  void keep_to_sender();

  /// Without a peer, nothing is sent. An error that an earlier datagram met is thrown, but does not
  /// keep this one from being sent.
  void write(std::string_view datagram);

 private:
  struct Peer {
    sockaddr_storage address{};
    socklen_t size = 0;

    sockaddr* generic() { return reinterpret_cast<sockaddr*>(&address); }
  };

  UdpSocket(std::string url, const Endpoint& endpoint, Tap tap);
  [[noreturn]] void fail() const;

  std::string url_;
  Tap tap_;
  Descriptor socket_;
  Peer sender_;
  Peer peer_;
  std::array<char, protocols::Scanner::max_feed> buffer_{};
};

}  // namespace vfnav::links
