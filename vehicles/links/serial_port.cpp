#include <fcntl.h>
#include <sys/file.h>
#include <termios.h>

#include <algorithm>

#include "links/stream.hpp"

namespace vfnav::links {
namespace {

struct Baud {
  int rate;
  speed_t code;
};

constexpr auto bauds = std::to_array<Baud>({{4800, B4800},
                                            {9600, B9600},
                                            {19'200, B19200},
                                            {38'400, B38400},
                                            {57'600, B57600},
                                            {115'200, B115200},
                                            {230'400, B230400},
                                            {460'800, B460800},
                                            {500'000, B500000},
                                            {921'600, B921600},
                                            {1'000'000, B1000000},
                                            {1'500'000, B1500000},
                                            {2'000'000, B2000000},
                                            {3'000'000, B3000000}});

std::string remedy_for_open(int error) {
  if (error == EACCES) return "join its group, usually with 'sudo usermod -aG dialout $USER'";
  if (error == EBUSY) return "close the program that is using it";
  return "plug it in, and find its name with 'ls /dev/serial/by-id'";
}

}  // namespace

bool is_standard_baud(int baud) { return std::ranges::count(bauds, baud, &Baud::rate) > 0; }

Descriptor open_serial_port(const std::string& path, int baud) {
  if (!is_standard_baud(baud)) throw LinkError(path, "the baud rate is not a standard one");
  Descriptor port(::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (!port.is_open()) {
    const int error = errno;
    throw LinkError(path, last_error() + "; " + remedy_for_open(error));
  }
  termios settings{};
  if (::tcgetattr(port.get(), &settings) != 0) {
    throw LinkError(path, "not a serial port; find the port with 'ls /dev/serial/by-id'");
  }
  if (::flock(port.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw LinkError(path, "already in use; close the other program, or name another port");
  }
  ::cfmakeraw(&settings);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~(CRTSCTS | CSTOPB);
  settings.c_iflag &= ~(IXOFF | IXANY);
  settings.c_cc[VMIN] = 1;  // so that a read of nothing means that the port is gone
  settings.c_cc[VTIME] = 0;
  ::cfsetspeed(&settings, std::ranges::find(bauds, baud, &Baud::rate)->code);
  if (::tcsetattr(port.get(), TCSANOW, &settings) != 0) {
    throw LinkError(path, "cannot be set up: " + last_error() + "; try another baud");
  }
  ::tcflush(port.get(), TCIFLUSH);
  return port;
}

}  // namespace vfnav::links
