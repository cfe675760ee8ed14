// A chassis or a pose source, loaded as a run loads it, with the test at the device's end.
#pragma once

#include <poll.h>
#include <termios.h>

#include <thread>

#include "links/device_end.hpp"
#include "vehicles/protocols/streams.hpp"

namespace vfnav::test {

inline const std::string car_scenario = R"(
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1, min_turn_radius: 3}}
field: ft_c2vf
law: saturation_free
mode: hardware
mission: {waypoints: [{x: 30, y: 0, heading: 0}]}
hardware:
  chassis: {type: can, profile: hunter2, device: /dev/ttyACM0}
  pose: odometry
)";

class DeviceBench {
 public:
  /// `kind` is "chassis" or "pose": the one that is opened.
  DeviceBench(const std::string& kind, Strings assignments) {
    assignments.push_back("hardware." + kind + ".device=" + end_.address());
    devices_ = make_devices(load_text(car_scenario, assignments));
    device_ = kind == "pose" ? static_cast<Device*>(devices_.pose.get()) : devices_.chassis.get();
    device_->open([](std::string_view /*line*/) {});
  }

  Chassis& chassis() const { return *devices_.chassis; }
  PoseSource& pose() const { return *devices_.pose; }

  /// Returns once the bytes can be read. They must fit a terminal's buffer.
  void say(std::string_view bytes) {
    end_.write(bytes);
    pollfd arrived{.fd = device_->descriptor(), .events = POLLIN, .revents = 0};
    ::poll(&arrived, 1, 10'000);
  }

  const Feedback& feedback_after(std::string_view bytes, double now) {
    say(bytes);
    return chassis().receive(now);
  }

  /// While it is blocked, the port takes no byte from the host.
  void block(bool is_blocked) {
    EXPECT_EQ(::tcflow(device_->descriptor(), is_blocked ? TCOOFF : TCOON), 0);
  }

  /// All that the host has sent since the last call.
  std::string heard() {
    EXPECT_EQ(::write(device_->descriptor(), "END", 3), 3);
    std::string bytes;
    while (!bytes.ends_with("END")) {
      bytes += end_.read();
      std::this_thread::yield();
    }
    return bytes.substr(0, bytes.size() - 3);
  }

 private:
  links::DeviceEnd end_;
  scenario::Devices devices_;
  Device* device_ = nullptr;
};

inline Demand demand(double speed, double steering) { return {.actuation = {speed, steering}}; }

/// Blocks the port, and drives until the chassis gives up on it.
inline void drive_into_a_backlog(DeviceBench& bench) {
  bench.heard();
  bench.block(true);
  const auto flood = [&] {
    for (int count = 0; count < 100'000; ++count) bench.chassis().drive(demand(1, 0), 0);
  };
  EXPECT_THAT(flood, testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("more slowly")));
}

}  // namespace vfnav::test
