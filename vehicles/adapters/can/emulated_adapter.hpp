// The device's end of an SLCAN link, on a pseudo-terminal.
#pragma once

#include "links/can_bus.hpp"
#include "links/device_end.hpp"

namespace vfnav::vehicles::can {

/// An SLCAN adapter: it passes frames only once it is open at the bus's bit rate.
class EmulatedAdapter final : public links::CanBus {
 public:
  explicit EmulatedAdapter(int bitrate)
      : right_rate_("S" + std::to_string(protocols::slcan::bitrate_code(bitrate).value_or(-1)) +
                    "\r") {}

  links::DeviceEnd& port() { return port_; }
  int descriptor() const override { return -1; }

  /// Nothing passes until the host opens the channel again.
  void go_bus_off() { is_open_ = false; }
  /// As a CANable's stock firmware does: it answers no command, and drops frames when USB is busy.
  void start_dropping_frames() { drops_frames_ = true; }

  void send(std::span<const protocols::CanFrame> frames) override {
    if (!is_open_ || !has_right_rate_) return;
    for (const protocols::CanFrame& frame : frames) {
      constexpr int frames_per_drop = 5;
      if (drops_frames_ && ++frame_count_ % frames_per_drop == 0) continue;
      port_.write(protocols::slcan::encode(frame).view());
    }
  }

  std::optional<protocols::CanFrame> receive() override {
    if (input_.find('\r') == std::string::npos) input_ += port_.read();
    while (const std::size_t length = input_.find('\r') + 1) {
      const std::string line = input_.substr(0, length);
      input_.erase(0, length);
      if (!is_open_ || protocols::slcan::match(line) != length) {
        answer(obey(line) ? "\r" : "\a");
        continue;
      }
      answer(line[0] == 't' ? "z\r" : "Z\r");
      if (has_right_rate_) return protocols::slcan::decode(line);
    }
    return std::nullopt;
  }

 private:
  void answer(std::string_view text) {
    if (!drops_frames_) port_.write(text);
  }

  bool obey(const std::string& command) {
    if (command == "C\r") return std::exchange(is_open_, false);
    if (command == "O\r") return !std::exchange(is_open_, true);
    if (command[0] != 'S' || is_open_) return false;
    has_right_rate_ = command == right_rate_;
    return true;
  }

  links::DeviceEnd port_;
  std::string right_rate_;
  std::string input_;
  bool has_right_rate_ = false;
  bool is_open_ = false;
  bool drops_frames_ = false;
  long frame_count_ = 0;
};

}  // namespace vfnav::vehicles::can
