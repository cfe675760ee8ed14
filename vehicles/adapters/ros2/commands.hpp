// The three messages that ROS robots are driven by, behind one face.
#pragma once

#include <optional>

#include "adapters/ros2/participant.hpp"

namespace vfnav::ros2 {

struct Drive {
  double speed = 0;  ///< m/s
  double turn = 0;   ///< a Twist's yaw rate, or an AckermannDrive's steering angle; left positive
  dds_time_t stamp = 0;          ///< 0 in a message that has none
  bool uses_other_axes = false;  ///< a Twist that was read, such as a joystick's sideways one
};

/// `message` is "twist", "twist_stamped" or "ackermann", here and below.
class CommandWriter {
 public:
  CommandWriter(const Participant& participant, const std::string& topic, std::string message,
                std::string frame);

  bool is_heard() const { return has_subscriber(writer_); }
  void write(const Drive& drive);

 private:
  std::string message_;
  std::string frame_;
  dds_entity_t writer_;
};

class CommandReader {
 public:
  CommandReader(const Participant& participant, const std::string& topic, std::string_view message);

  std::optional<Drive> next();

 private:
  std::optional<Subscription<geometry_msgs_msg_dds__Twist_>> twists_;
  std::optional<Subscription<geometry_msgs_msg_dds__TwistStamped_>> stamped_twists_;
  std::optional<Subscription<ackermann_msgs_msg_dds__AckermannDriveStamped_>> drives_;
};

/// As ROS tools print it: "geometry_msgs/msg/Twist".
std::string_view ros_type_name(std::string_view message);

}  // namespace vfnav::ros2
