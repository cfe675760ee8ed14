#include "adapters/ros2/commands.hpp"

namespace vfnav::ros2 {
namespace {

const dds_topic_descriptor_t& command_type(std::string_view message) {
  if (message == "twist") return geometry_msgs_msg_dds__Twist__desc;
  if (message == "twist_stamped") return geometry_msgs_msg_dds__TwistStamped__desc;
  return ackermann_msgs_msg_dds__AckermannDriveStamped__desc;
}

}  // namespace

std::string_view ros_type_name(std::string_view message) {
  if (message == "twist") return "geometry_msgs/msg/Twist";
  if (message == "twist_stamped") return "geometry_msgs/msg/TwistStamped";
  return "ackermann_msgs/msg/AckermannDriveStamped";
}

CommandWriter::CommandWriter(const Participant& participant, const std::string& topic,
                             std::string message, std::string frame)
    : message_(std::move(message)),
      frame_(std::move(frame)),
      writer_(participant.writer(topic, command_type(message_))) {}

void CommandWriter::write(const Drive& drive) {
  if (message_ == "ackermann") {
    // The rates left at zero mean "as fast as it can".
    ackermann_msgs_msg_dds__AckermannDriveStamped_ stamped{};
    stamped.header = make_header(drive.stamp, frame_);
    stamped.steering_angle = static_cast<float>(drive.turn);
    stamped.speed = static_cast<float>(drive.speed);
    checked(dds_write(writer_, &stamped), "publish");
    return;
  }
  const geometry_msgs_msg_dds__TwistStamped_ stamped{make_header(drive.stamp, frame_),
                                                     {{drive.speed, 0, 0}, {0, 0, drive.turn}}};
  checked(message_ == "twist" ? dds_write(writer_, &stamped.twist) : dds_write(writer_, &stamped),
          "publish");
}

CommandReader::CommandReader(const Participant& participant, const std::string& topic,
                             std::string_view message) {
  const dds_topic_descriptor_t& type = command_type(message);
  const dds_entity_t reader = participant.reader(topic, type);
  if (message == "twist") twists_.emplace(reader, type);
  if (message == "twist_stamped") stamped_twists_.emplace(reader, type);
  if (message == "ackermann") drives_.emplace(reader, type);
}

std::optional<Drive> CommandReader::next() {
  if (const auto* drive = drives_ ? drives_->next() : nullptr) {
    return Drive{drive->speed, drive->steering_angle, stamp_of(drive->header)};
  }
  const auto* twist = twists_ ? twists_->next() : nullptr;
  dds_time_t stamp = 0;
  if (const auto* stamped = stamped_twists_ ? stamped_twists_->next() : nullptr) {
    twist = &stamped->twist;
    stamp = stamp_of(stamped->header);
  }
  if (twist == nullptr) return std::nullopt;
  const auto& [linear, angular] = *twist;
  return Drive{linear.x, angular.z, stamp,
               linear.y != 0 || linear.z != 0 || angular.x != 0 || angular.y != 0};
}

}  // namespace vfnav::ros2
