#include "links/device_end.hpp"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <termios.h>

#include <cstdlib>

namespace vfnav::links {

DeviceEnd::DeviceEnd(Kind kind) : kind_(kind) { kind == Kind::tcp ? listen() : open_terminal(); }

void DeviceEnd::open_terminal() {
  line_ = Descriptor(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  std::array<char, 64> name{};
  if (!line_.is_open() || ::grantpt(line_.get()) != 0 || ::unlockpt(line_.get()) != 0 ||
      ::ptsname_r(line_.get(), name.data(), name.size()) != 0) {
    throw LinkError("/dev/ptmx", "cannot make a pseudo-terminal: " + last_error());
  }
  address_ = name.data();
  held_ = Descriptor(::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  termios settings{};
  if (::tcgetattr(held_.get(), &settings) != 0) throw LinkError(address_, last_error());
  ::cfmakeraw(&settings);  // or it would echo the device's words back to it
  ::tcsetattr(held_.get(), TCSANOW, &settings);
}

void DeviceEnd::listen() {
  held_ = Descriptor(::socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  sockaddr_in local{};
  local.sin_family = AF_INET;
  local.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof local;
  auto* generic = reinterpret_cast<sockaddr*>(&local);
  if (::bind(held_.get(), generic, size) != 0 || ::listen(held_.get(), 1) != 0 ||
      ::getsockname(held_.get(), generic, &size) != 0) {
    throw LinkError("127.0.0.1", "cannot listen: " + last_error());
  }
  address_ = "tcp://127.0.0.1:" + std::to_string(ntohs(local.sin_port));
}

/// The newest host replaces the one before it.
void DeviceEnd::accept() {
  Descriptor host(::accept4(held_.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
  if (!host.is_open()) return;
  const int on = 1;
  ::setsockopt(host.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  line_ = std::move(host);
}

std::string_view DeviceEnd::read() {
  if (kind_ == Kind::tcp) accept();
  const ssize_t count = ::read(line_.get(), buffer_.data(), buffer_.size());
  return {buffer_.data(), count > 0 ? static_cast<std::size_t>(count) : 0};
}

void DeviceEnd::write(std::string_view bytes) {
  if (kind_ == Kind::tcp) accept();
  [[maybe_unused]] const ssize_t heard_or_not =
      kind_ == Kind::tcp ? ::send(line_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL)
                         : ::write(line_.get(), bytes.data(), bytes.size());
}

void DeviceEnd::write_noise() {
  std::array<char, 12> bytes{};
  for (char& byte : bytes) byte = static_cast<char>(::rand_r(&noise_));
  write({bytes.data(), bytes.size()});
}

void DeviceEnd::unplug() {
  line_ = Descriptor();
  held_ = Descriptor();
}

}  // namespace vfnav::links
