#include "links/can_bus.hpp"

#include <fmt/core.h>
#include <linux/can.h>
#include <linux/can/error.h>
#include <linux/can/raw.h>
#include <net/if.h>
#include <sys/socket.h>

#include <chrono>

namespace vfnav::links {
namespace {

class SocketCan final : public CanBus {
 public:
  explicit SocketCan(std::string interface)
      : name_(std::move(interface)),
        socket_(::socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW)) {
    if (!socket_.is_open()) {
      throw LinkError(name_, "this kernel offers no SocketCAN (" + last_error() +
                                 "); try 'sudo modprobe can_raw', or use link: slcan");
    }
    sockaddr_can address{};
    address.can_family = AF_CAN;
    address.can_ifindex = static_cast<int>(::if_nametoindex(name_.c_str()));
    // Index 0 would mean every interface.
    if (address.can_ifindex == 0 ||
        ::bind(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
      throw LinkError(name_, "no such CAN interface; list them with 'ip link'");
    }
    const can_err_mask_t errors = CAN_ERR_BUSOFF;
    ::setsockopt(socket_.get(), SOL_CAN_RAW, CAN_RAW_ERR_FILTER, &errors, sizeof errors);
  }

  int descriptor() const override { return socket_.get(); }

  void send(std::span<const protocols::CanFrame> frames) override {
    int error = 0;
    for (const protocols::CanFrame& frame : frames) {
      if (!write(frame)) error = errno;
    }
    if (error != 0) fail(error);
  }

  /// A socket keeps an old error, such as the interface having been down, and fails the next call
  /// with it. That must not cost a stop.
  bool send_urgent(std::span<const protocols::CanFrame> frames) override {
    int old_error = 0;
    socklen_t size = sizeof old_error;
    ::getsockopt(socket_.get(), SOL_SOCKET, SO_ERROR, &old_error, &size);
    send(frames);
    return true;
  }

  std::optional<protocols::CanFrame> receive() override {
    can_frame raw{};
    do {
      if (::read(socket_.get(), &raw, sizeof raw) < 0) {
        if (!would_wait()) fail(errno);
        return std::nullopt;
      }
      if ((raw.can_id & CAN_ERR_FLAG) != 0) {
        throw LinkError(name_,
                        "the bus is off; check the bit rate, wiring and termination, and set "
                        "restart-ms with 'ip link' so that a stop can still get through");
      }
    } while ((raw.can_id & CAN_RTR_FLAG) != 0);
    protocols::CanFrame frame{.id = raw.can_id & CAN_EFF_MASK,
                              .extended = (raw.can_id & CAN_EFF_FLAG) != 0,
                              .length = std::min<std::uint8_t>(raw.can_dlc, CAN_MAX_DLEN)};
    std::copy_n(raw.data, frame.length, frame.data.begin());
    return frame;
  }

 private:
  bool write(const protocols::CanFrame& frame) const {
    can_frame raw{};
    raw.can_id = frame.id | (frame.extended ? CAN_EFF_FLAG : 0);
    raw.can_dlc = frame.length;
    std::ranges::copy(frame.data, raw.data);
    return ::write(socket_.get(), &raw, sizeof raw) == sizeof raw;
  }

  [[noreturn]] void fail(int error) const {
    if (error == ENETDOWN) {
      throw LinkError(name_, fmt::format("the interface is down; bring it up with 'sudo ip link "
                                         "set {} up type can bitrate BITRATE'",
                                         name_));
    }
    if (error == ENOBUFS || error == EAGAIN) {
      throw LinkError(name_,
                      "no CAN node acknowledges vfnav's frames; take the interface down, since its "
                      "queue holds old commands, and then check the cable and the chassis's power");
    }
    throw LinkError(name_, std::string("unplugged: ") + std::strerror(error));
  }

  std::string name_;
  Descriptor socket_;
};

/// Some adapters answer no command at all, so none is waited for: the chassis's feedback is the
/// only proof of a working link.
class Slcan final : public CanBus {
 public:
  Slcan(Stream adapter, int bitrate)
      : adapter_(std::move(adapter)),
        opening_(fmt::format("C\rS{}\rO\r", protocols::slcan::bitrate_code(bitrate).value())) {
    lines_.reserve(protocols::Scanner::max_feed);
    open_channel();
  }

  /// An adapter with a backlog stays open, since a stop may still be waiting in it.
  ~Slcan() override {
    try {
      if (!stop_is_waiting_) adapter_.write("C\r");
    } catch (const LinkError&) {  // it is unplugged, which closes it too
    }
  }

  int descriptor() const override { return adapter_.descriptor(); }

  void send(std::span<const protocols::CanFrame> frames) override {
    adapter_.write(lines_of(frames));
  }

  bool send_urgent(std::span<const protocols::CanFrame> frames) override {
    stop_is_waiting_ = !adapter_.write_urgent(lines_of(frames));
    return !stop_is_waiting_;
  }

  std::optional<protocols::CanFrame> receive() override {
    std::optional<std::string_view> line = scanner_.next();
    if (!line) {
      scanner_.feed(adapter_.read());
      line = scanner_.next();
    }
    if (line) {
      reopen_at_ = Clock::now() + max_silence;
      return protocols::slcan::decode(*line);
    }
    if (Clock::now() >= reopen_at_) open_channel();
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::chrono::seconds max_silence{1};

  /// Repeated for as long as no frame comes. Some adapters restart when their port is opened, and
  /// one that has gone bus-off may pass nothing, not even a stop, until it is opened again.
  void open_channel() {
    reopen_at_ = Clock::now() + max_silence;
    adapter_.write(opening_);
  }

  std::string_view lines_of(std::span<const protocols::CanFrame> frames) {
    lines_.clear();
    for (const protocols::CanFrame& frame : frames)
      lines_ += protocols::slcan::encode(frame).view();
    return lines_;
  }

  Stream adapter_;
  std::string opening_;
  std::string lines_;
  bool stop_is_waiting_ = false;
  Clock::time_point reopen_at_;
  protocols::Scanner scanner_{protocols::slcan::match};
};

}  // namespace

std::unique_ptr<CanBus> open_socketcan(const std::string& interface) {
  return std::make_unique<SocketCan>(interface);
}

std::unique_ptr<CanBus> open_slcan(Stream adapter, int bitrate) {
  return std::make_unique<Slcan>(std::move(adapter), bitrate);
}

}  // namespace vfnav::links
