// A robot with a ROS 2 driver: commands go to its topic, and its odometry is the feedback.
#pragma once

#include "adapters/rest_watch.hpp"
#include "adapters/ros2/commands.hpp"
#include "adapters/ros2/robot_clock.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::ros2 {

class Ros2Chassis final : public Chassis {
 public:
  Parameters parameters() override;
  void configure(const Context& context) override;
  ChassisTraits traits() const override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  const Feedback& receive(double now) override;
  void engage(double now) override;
  void drive(const Demand& demand, double now) override;
  bool make_safe(double now) override;

 private:
  using Flags = Subscription<std_msgs_msg_dds__Bool_>;

  void read_odometry(double now);
  /// Whether it is pressed, or has been since the last call.
  bool read_stop_button();
  void judge(bool stop_pressed);
  void send(double speed, double turn, double now);

  std::string topic_ = "/cmd_vel";
  std::string message_ = "twist";
  std::string frame_ = "base_link";
  std::string odometry_topic_ = "/odom";
  std::string stop_topic_;
  double rate_ = 50;
  Network network_;
  std::optional<double> wheelbase_;

  Tap tap_;
  std::optional<Participant> participant_;
  std::optional<CommandWriter> commands_;
  std::optional<CommandReader> rivals_;
  std::optional<Subscription<Odometry>> odometry_;
  /// One for each kind of delivery, so that each publisher is heard in the surest way that it
  /// offers. The first matches them all.
  std::array<std::optional<Flags>, 3> stop_button_;

  Feedback feedback_;
  std::optional<bool> stop_is_pressed_;  ///< unknown until the first message
  bool has_rival_ = false;
  bool asked_to_engage_ = false;
  double steering_ = 0;  ///< the last sent in an AckermannDrive, which a stop leaves where it is
  RobotClock clock_;
  std::optional<Reading> motion_;  ///< m/s; 0 only if the robot neither drives nor turns
  vehicles::RestWatch rest_;
};

}  // namespace vfnav::ros2
