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

  void send(const protocols::CanFrame& frame) override {
    can_frame raw{};
    raw.can_id = frame.id | (frame.extended ? CAN_EFF_FLAG : 0);
    raw.can_dlc = frame.length;
    std::ranges::copy(frame.data, raw.data);
    if (::write(socket_.get(), &raw, sizeof raw) != sizeof raw) fail();
  }

  std::optional<protocols::CanFrame> receive() override {
    can_frame raw{};
    do {
      if (::read(socket_.get(), &raw, sizeof raw) < 0) {
        if (!would_wait()) fail();
        return std::nullopt;
      }
      if ((raw.can_id & CAN_ERR_FLAG) != 0) {
        throw LinkError(name_, "the bus is off; check the bit rate, wiring and termination");
      }
    } while ((raw.can_id & CAN_RTR_FLAG) != 0);
    protocols::CanFrame frame{.id = raw.can_id & CAN_EFF_MASK,
                              .extended = (raw.can_id & CAN_EFF_FLAG) != 0,
                              .length = std::min<std::uint8_t>(raw.can_dlc, CAN_MAX_DLEN)};
    std::copy_n(raw.data, frame.length, frame.data.begin());
    return frame;
  }

 private:
  [[noreturn]] void fail() const {
    if (errno == ENETDOWN) {
      throw LinkError(name_, fmt::format("the interface is down; bring it up with 'sudo ip link "
                                         "set {} up type can bitrate BITRATE'",
                                         name_));
    }
    if (errno == ENOBUFS || errno == EAGAIN) {
      throw LinkError(name_, "no node takes our frames; check the cable and the chassis's power");
    }
    throw LinkError(name_, "unplugged: " + last_error());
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
    open_channel();
  }

  ~Slcan() override {
    [[maybe_unused]] const ssize_t unless_unplugged = ::write(adapter_.descriptor(), "C\r", 2);
  }

  int descriptor() const override { return adapter_.descriptor(); }

  void send(const protocols::CanFrame& frame) override {
    adapter_.write(protocols::slcan::encode(frame).view());
  }

  std::optional<protocols::CanFrame> receive() override {
    std::optional<std::string_view> line = scanner_.next();
    if (!line) {
      scanner_.feed(adapter_.read());
      line = scanner_.next();
    }
    if (line) {
      retry_at_.reset();
      return protocols::slcan::decode(*line);
    }
    if (retry_at_ && Clock::now() >= *retry_at_) open_channel();
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Again and again until a frame comes: some adapters restart when their port is opened.
  void open_channel() {
    adapter_.write(opening_);
    retry_at_ = Clock::now() + std::chrono::seconds(1);
  }

  Stream adapter_;
  std::string opening_;
  std::optional<Clock::time_point> retry_at_;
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
