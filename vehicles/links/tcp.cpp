#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include "links/stream.hpp"
#include "protocols/fields.hpp"

namespace vfnav::links {
namespace {

/// 0, or the error.
int connect_in_time(const Descriptor& socket, const addrinfo& address) {
  constexpr int patience = 3000;  // ms
  if (::connect(socket.get(), address.ai_addr, address.ai_addrlen) == 0) return 0;
  if (errno != EINPROGRESS) return errno;
  pollfd connected{.fd = socket.get(), .events = POLLOUT, .revents = 0};
  if (::poll(&connected, 1, patience) <= 0) return ETIMEDOUT;
  int error = 0;
  socklen_t size = sizeof error;
  ::getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size);
  return error;
}

}  // namespace

std::optional<Endpoint> parse_endpoint(std::string_view url) {
  const std::size_t scheme_end = url.find("://");
  const std::size_t colon = url.rfind(':');
  if (scheme_end == std::string_view::npos || colon <= scheme_end + 3) return std::nullopt;
  std::string_view host = url.substr(scheme_end + 3, colon - scheme_end - 3);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const std::string_view port = url.substr(colon + 1);
  const double number = protocols::number_field(port).value_or(0);
  if (port.find_first_not_of("0123456789") != std::string_view::npos || number < 1 ||
      number > 65'535) {
    return std::nullopt;
  }
  return Endpoint{std::string(host), std::string(port)};
}

Addresses resolve(const std::string& url, const Endpoint& endpoint, int type) {
  addrinfo wanted{};
  wanted.ai_socktype = type;
  addrinfo* found = nullptr;
  if (const int error =
          ::getaddrinfo(endpoint.host.c_str(), endpoint.port.c_str(), &wanted, &found)) {
    throw LinkError(url, std::string(::gai_strerror(error)) + "; check the host's name");
  }
  return {found, ::freeaddrinfo};
}

Descriptor connect_tcp(const std::string& url) {
  const std::optional<Endpoint> endpoint = parse_endpoint(url);
  if (!endpoint) throw LinkError(url, "not an address; write tcp://HOST:PORT");
  const Addresses found = resolve(url, *endpoint, SOCK_STREAM);

  int error = 0;
  for (const addrinfo* address = found.get(); address != nullptr; address = address->ai_next) {
    Descriptor socket(::socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    error = socket.is_open() ? connect_in_time(socket, *address) : errno;
    if (error != 0) continue;
    const int on = 1;
    ::setsockopt(socket.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return socket;
  }
  throw LinkError(url, std::string(std::strerror(error)) + "; check the cable, address and port");
}

}  // namespace vfnav::links
