// A chassis that fails on purpose. It speaks just enough SLCAN to drive an emulated Hunter 2.0.
#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>

#include "misbehaviour.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::test {

class MisbehavingChassis final : public Chassis {
 public:
  Parameters parameters() override {
    return {
        {.name = "device", .value = &device_, .help = "the adapter's terminal"},
        {.name = "how", .value = &how_, .help = "the way to fail, after 25 commands to move"},
        {.name = "where",
         .value = &where_,
         .choices = {"receive", "drive", "make_safe", "drive_with_lock"},
         .help = "the function that fails"},
        {.name = "reports_speed", .value = &reports_speed_, .help = "or only that it is alive"}};
  }

  void open(const Tap& /*tap*/) override {
    port_ = ::open(device_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (::flock(port_, LOCK_EX | LOCK_NB) != 0) throw std::runtime_error("the port is in use");
    send("C\rS6\rO\r");
  }

  int descriptor() const override { return port_; }

  const Feedback& receive(double now) override {
    fail_in("receive");
    for (char letter = 0; ::read(port_, &letter, 1) == 1;) {
      line_ += letter;
      if (letter == '\r') take(std::exchange(line_, {}), now);
    }
    return feedback_;
  }

  void engage(double /*now*/) override {
    send("t421101\rt131100\r");  // take commands from the bus, and release the brake
    send_speed(0);
  }

  void drive(const Demand& demand, double /*now*/) override {
    fail_in("drive");
    const std::scoped_lock lock(mutex_);
    fail_in("drive_with_lock");
    send_speed(demand.actuation.speed);
    if (demand.actuation.speed > 0) ++commands_to_move_;
  }

  bool make_safe(double /*now*/) override {
    fail_in("make_safe");
    const std::scoped_lock lock(mutex_);
    send_speed(0);
    return ++stops_ >= 60 && speed_ == 0;  // long enough for a nap to end meanwhile
  }

 private:
  void fail_in(std::string_view function) const {
    if (function == where_ && commands_to_move_ >= 25) misbehave(how_);
  }

  void take(const std::string& frame, double now) {
    if (frame.starts_with("t2118") && frame.substr(7, 2) == "01")
      feedback_.condition = Feedback::Condition::engaged;
    if (!frame.starts_with("t2218")) return;
    speed_ = static_cast<std::int16_t>(std::stoi(frame.substr(5, 4), nullptr, 16)) / 1000.0;
    feedback_.time = now;
    if (reports_speed_) feedback_.speed = Reading{speed_, now};
  }

  void send_speed(double speed) const {
    std::array<char, 32> frame{};
    std::snprintf(frame.data(), frame.size(), "t1118%04X000000000000\r",
                  static_cast<std::uint16_t>(1000 * speed));
    send(frame.data());
  }

  void send(std::string_view bytes) const {
    if (::write(port_, bytes.data(), bytes.size()) < 0) throw std::runtime_error("unplugged");
  }

  std::string device_;
  std::string how_ = "never";
  std::string where_ = "drive";
  bool reports_speed_ = true;

  int port_ = -1;
  std::mutex mutex_;
  std::string line_;
  Feedback feedback_;
  double speed_ = 0;
  int commands_to_move_ = 0;
  int stops_ = 0;
};

}  // namespace vfnav::test
