#include "adapters/ros2/ros2_chassis.hpp"

#include "adapters/ros2/robot_emulator.hpp"
#include "adapters/ros2/traffic.hpp"

namespace vfnav::ros2 {

Parameters Ros2Chassis::parameters() {
  return network_.after(
      {{.name = "topic",
        .value = &topic_,
        .help = "The topic on which the robot receives commands"},
       {.name = "message",
        .value = &message_,
        .choices = {"twist", "twist_stamped", "ackermann"},
        .help = "The command's message type: Twist, TwistStamped or AckermannDriveStamped"},
       {.name = "frame", .value = &frame_, .help = "The frame_id of a stamped command"},
       {.name = "odometry",
        .value = &odometry_topic_,
        .help = "The nav_msgs/Odometry topic that reports the robot's speed"},
       {.name = "emergency_stop",
        .value = &stop_topic_,
        .help = "A std_msgs/Bool topic that is true while the robot must not be driven"},
       {.name = "rate",
        .value = &rate_,
        .unit = "Hz",
        .range = from_to(5, 1000),
        .help = "The rate at which commands are published"}});
}

void Ros2Chassis::configure(const Context& context) {
  check_topic("topic", topic_);
  check_topic("odometry", odometry_topic_);
  if (!stop_topic_.empty()) check_topic("emergency_stop", stop_topic_);
  const VehicleTraits vehicle = context.vehicle->traits();
  wheelbase_ = vehicle.wheelbase;
  rest_ = vehicles::RestWatch(context.response.delay);
  if (vehicle.airborne) {
    throw Refusal("type", "ros2 stops a vehicle by a speed of zero; fly an aircraft with mavlink");
  }
  if (message_ == "ackermann" && !wheelbase_) {
    throw Refusal("message", "this vehicle has no steering angle; use twist, or vehicle ackermann");
  }
  if (message_ != "ackermann" && wheelbase_ && context.limits.max_reverse_speed > 0) {
    context.warn("message",
                 "a Twist cannot steer a car at rest, so it leaves its path after each change of "
                 "gear; use ackermann if the driver takes it");
  }
}

ChassisTraits Ros2Chassis::traits() const {
  return {.period = 1 / rate_,
          .without_commands = "only its driver's own timeout, if it has one, stops the robot",
          .max_reverse_speed = unlimited,
          .can_turn_in_place = message_ != "ackermann"};
}

std::unique_ptr<Emulator> Ros2Chassis::emulator() const {
  return emulate_robot(network_, message_, wheelbase_);
}

void Ros2Chassis::open(const Tap& tap) {
  tap_ = tap;
  const Participant& participant = participant_.emplace(network_);
  commands_.emplace(participant, topic_, message_, frame_);
  rivals_.emplace(participant, topic_, message_);
  odometry_.emplace(participant.reader(odometry_topic_, odometry_type), odometry_type);
  feedback_.detail.reserve(512);
  if (stop_topic_.empty()) return;
  const dds_topic_descriptor_t& type = std_msgs_msg_dds__Bool__desc;
  using Delivery = Participant::Delivery;
  stop_button_[0].emplace(participant.reader(stop_topic_, type, Delivery::best_effort), type);
  stop_button_[1].emplace(participant.reader(stop_topic_, type, Delivery::reliable), type);
  stop_button_[2].emplace(participant.reader(stop_topic_, type, Delivery::latched), type);
}

const Feedback& Ros2Chassis::receive(double now) {
  read_odometry(now);
  // An idle teleoperation node may send zeros; anything else is someone driving.
  for (int count = 0; count < most_per_call; ++count) {
    const std::optional<Drive> rival = rivals_->next();
    if (!rival) break;
    has_rival_ = has_rival_ || rival->speed != 0 || rival->turn != 0 || rival->uses_other_axes;
    note(tap_, "rx {} {} {}", topic_, rival->speed, rival->turn);
  }
  judge(read_stop_button());
  return feedback_;
}

void Ros2Chassis::read_odometry(double now) {
  for (int count = 0; count < most_per_call; ++count) {
    const Odometry* odometry = odometry_->next();
    if (odometry == nullptr) break;
    const double speed = odometry->twist.linear.x;
    note(tap_, "rx {} {} {}", odometry_topic_, speed, odometry->twist.angular.z);
    clock_.take(odometry->header, now);
    if (!std::isfinite(speed)) continue;
    feedback_.time = now;
    feedback_.speed = {speed, now};
    // The speed of a point this far from the centre: short, as a gyro's noise is no motion.
    constexpr double lever = 0.1;  // m
    motion_ = {std::fmax(std::abs(speed), lever * std::abs(odometry->twist.angular.z)), now};
  }
}

bool Ros2Chassis::read_stop_button() {
  bool pressed = stop_is_pressed_.value_or(false);
  for (std::optional<Flags>& flags : stop_button_) {
    for (int count = 0; flags && count < most_per_call; ++count) {
      const auto* flag = flags->next();
      if (flag == nullptr) break;
      stop_is_pressed_ = flag->data;
      pressed = pressed || flag->data;
      note(tap_, "rx {} {}", stop_topic_, flag->data);
    }
  }
  return pressed;
}

void Ros2Chassis::judge(bool stop_pressed) {
  using Condition = Feedback::Condition;
  const auto report = [this](Condition condition, const auto&... parts) {
    feedback_.condition = condition;
    feedback_.detail.clear();
    (feedback_.detail.append(parts), ...);
  };
  if (stop_pressed) {
    report(Condition::emergency_stop, stop_topic_, " is true");
  } else if (has_rival_) {
    report(Condition::overridden, "another node publishes on ", topic_);
  } else if (!feedback_.time) {
    report(Condition::standby, "no Odometry on ", odometry_topic_, " in domain ",
           std::to_string(participant_->domain()));
  } else if (!commands_->is_heard()) {
    report(Condition::standby, "no node takes ", ros_type_name(message_), " from ", topic_);
  } else if (stop_button_[0] && !has_publisher(stop_button_[0]->reader())) {
    report(Condition::standby, "no node publishes ", stop_topic_);
  } else if (stop_button_[0] && !stop_is_pressed_.has_value()) {
    report(Condition::standby, "no message has been received on ", stop_topic_, " yet");
  } else {
    report(asked_to_engage_ ? Condition::engaged : Condition::standby, topic_, " has a subscriber");
  }
}

void Ros2Chassis::engage(double now) {
  asked_to_engage_ = true;
  send(0, 0, now);
}

void Ros2Chassis::drive(const Demand& demand, double now) {
  const Command& command = demand.command;
  if (message_ != "ackermann") {
    return send(command.speed, command.speed * command.curvature + demand.actuation.spin_rate, now);
  }
  steering_ = demand.actuation.steering;
  send(demand.actuation.speed, steering_, now);
}

/// It is published whatever has been heard, and whether or not a subscriber is matched.
bool Ros2Chassis::make_safe(double now) {
  send(0, steering_, now);
  return rest_.time_at_rest(motion_, now) >= vehicles::RestWatch::proof;
}

void Ros2Chassis::send(double speed, double turn, double now) {
  commands_->write({.speed = speed, .turn = turn, .stamp = clock_.time(now)});
  note(tap_, "tx {} {} {}", topic_, speed, turn);
}

}  // namespace vfnav::ros2
